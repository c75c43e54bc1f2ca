#include "cli/options/robot_options.h"
#include "cli/options/trajectory_options.h"
#include "core/base/limits.h"
#include "report/picture/sheet.h"
#include "study/inspect/trouble.h"

#include <steerspace/inspect.h>

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *path = ss_call_text(call, "output", NULL);
    if (!ss_call_has(call, "heat") &&
        (ss_call_has(call, "measure") || call->format != SS_TABLE_ALIGNED))
        return ss_fail(err, SS_EUSAGE, "--measure, --csv and --json are for --heat");
    ss_draw_options options = ss_draw_defaults();
    options.threads = call->threads;
    options.force = call->force;
    options.interactions = ss_call_has(call, "interactions");
    options.whole = ss_call_has(call, "whole");
    options.selection = ss_call_text(call, "select", NULL);
    options.algorithms = ss_call_text(call, "algorithm", NULL);
    options.count = ss_call_whole(call, "count", 0);
    options.columns = ss_call_whole(call, "columns", 0);
    options.agents = ss_call_agents(call);
    options.repeat = ss_call_whole(call, "repeat", 0);
    options.scale = ss_call_real(call, "scale", 0);
    options.heat = ss_call_has(call, "heat");
    options.measure = ss_call_text(call, "measure", NULL);
    options.scenario = ss_call_text(call, "scenario", NULL);
    options.radius = ss_call_real(call, "radius", 0);
    options.fps = ss_call_real(call, "fps", 0);
    options.unit = ss_call_text(call, "unit", NULL);
    options.file_columns = ss_call_text(call, "file-columns", NULL);
    options.run = ss_call_text(call, "run", NULL);
    ss_robot_options robot;
    SS_TRY(ss_call_robot_options(call, &robot, &options.robot, err));
    ss_table *table = NULL;
    SS_TRY(
        ss_draw(call->operands, call->operand_count, path, &options, call->observer, &table, err));
    if (options.heat) {
        ss_call_say(call, "wrote %s", path);
        return ss_call_print(call, table, err);
    }
    double drawn = ss_table_number(table, 0, 0), selected = ss_table_number(table, 0, 1);
    ss_table_free(table);
    if (drawn < selected)
        ss_call_say(call, "wrote %s, with %.0f of %.0f scenarios; -s and -n choose others", path,
                    drawn, selected);
    else
        ss_call_say(call, "wrote %s", path);
    return SS_OK;
}

static const ss_option draw_options[] = {
    {"output", "PICTURE", "the file to write: .png, .svg, .pdf, or .gif to animate",
     .kind = SS_OPTION_TEXT, .letter = 'o', .required = true},
    {"algorithm", "ALGORITHM,...", "draw each one's trajectories, in place of the shortest paths",
     .kind = SS_OPTION_LIST, .letter = 'a'},
    {"interactions", NULL, "mark the expected interactions", .kind = SS_OPTION_FLAG},
    {"count", "N",
     "draw at most N scenarios (default: enough for 24 panels, or one a file); with --heat, run N "
     "(default: 2000)",
     .least = 1, .kind = SS_OPTION_WHOLE, .letter = 'n'},
    {"columns", "N", "panels in a row (default: to suit a screen)", .least = 1,
     .most = SS_MAX_PANEL_COLUMNS, .kind = SS_OPTION_WHOLE},
    {"whole", NULL, "show all of a large map, not just where the agents walk",
     .kind = SS_OPTION_FLAG},
    {"heat", NULL, "lay a heat map on a category's floor plan, and list its worst places",
     .kind = SS_OPTION_FLAG},
    {"measure", "NAME",
     "what the heat map shows: effort that is lost (the default), stall or collisions",
     .choices = ss_heat_measure_names, .kind = SS_OPTION_TEXT},
    {0}};

const ss_command ss_command_draw = {
    .name = "draw",
    .section = SS_SECTION_SCENARIOS,
    .order = 30,
    .summary = "picture scenarios with their paths or trajectories",
    .usage = "FILE... [-s SELECTION] [-a ALGORITHM,...] -o PICTURE",
    .about = "FILE is a study, a scenario file, a floor plan or a trajectory. One scenario fills "
             "the page; several make a contact sheet, taken evenly from the files and categories.\n"
             "With -a, each algorithm is run, or its kept run is read, and gets a panel that marks "
             "collisions and agents that never arrive. In a hard set, -a witness is the stored "
             "solution. A GIF plays a trajectory, or the runs side by side with any witness.",
    .example = "steerspace draw doorway.json --interactions -o doorway.svg\n"
               "steerspace draw study.h5 -s representative/17 -a orca,ppr,reactive -o runs.pdf\n"
               "steerspace draw study.h5 -s narrow-passages/failure -a orca -o worst.png\n"
               "steerspace draw study.h5 -s representative/17 -a orca,ppr -o runs.gif",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {draw_options, ss_select_many_options, ss_one_repeat_options,
                ss_scenario_file_options, ss_scale_options, ss_walked_options,
                ss_drawn_trajectory_options, ss_robot_protocol_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run};
