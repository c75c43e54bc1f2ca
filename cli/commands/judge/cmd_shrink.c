#include "cli/options/robot_options.h"
#include "cli/options/scenario_options.h"

#include <steerspace/judge.h>

#include <limits.h>
#include <string.h>

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_shrink_options chosen = ss_shrink_defaults();
    chosen.algorithm = ss_call_text(call, "algorithm", NULL);
    chosen.against = ss_call_text(call, "against", NULL);
    chosen.condition = ss_call_text(call, "while", NULL);
    chosen.selection = ss_call_text(call, "select", NULL);
    chosen.agents = ss_call_agents(call);
    chosen.threads = call->threads;
    chosen.force = call->force;
    const char *output = ss_call_text(call, "output", NULL);
    ss_robot_options robot;
    SS_TRY(ss_call_robot_options(call, &robot, &chosen.robot, err));
    char beside[PATH_MAX];
    const char *dot = strrchr(output, '.');
    snprintf(beside, sizeof beside, "%.*s.png", dot ? (int)(dot - output) : 0, output);
    chosen.picture = ss_call_text(call, "picture", beside);
    ss_table *table = NULL;
    SS_TRY(ss_shrink(call->operands[0], output, &chosen, call->observer, &table, err));
    ss_call_say(call, "wrote %s and %s", output, chosen.picture);
    return ss_call_print(call, table, err);
}

static const ss_option shrink_options[] = {
    {"output", "SMALL.json", "the scenario to write", .kind = SS_OPTION_TEXT, .letter = 'o',
     .required = true},
    {"algorithm", "ALGORITHM", "the algorithm that fails", .kind = SS_OPTION_TEXT, .letter = 'a',
     .required = true},
    {"while", "EXPR",
     "what failing means: a condition on solved, stuck (agents that never arrive), collisions, "
     "quality, arrived and agents, or on a robot's measures",
     .kind = SS_OPTION_TEXT},
    {"against", "ALGORITHM", "an algorithm that must not fail", .kind = SS_OPTION_TEXT},
    {"picture", "PICTURE", "a .png, .svg or .pdf of the run (default: SMALL.png)",
     .kind = SS_OPTION_TEXT},
    {0}};

const ss_command ss_command_shrink = {
    .name = "shrink",
    .section = SS_SECTION_JUDGE,
    .order = 60,
    .summary = "cut a failing scenario down to what makes it fail",
    .usage = "FILE [-s CATEGORY/INDEX] -a ALGORITHM -o SMALL.json [--while EXPR] [--robot]",
    .about = "Removes agents and obstacles for as long as the scenario fails, until no single one "
             "can be spared. FILE is a study or a scenario file.\n"
             "Without --while, failing is the first of these that the scenario shows: 'not "
             "solved', 'stuck > 0', 'collisions > 0'. For a robot it is its collision or timeout.",
    .example = "steerspace shrink found.h5 -s 0 -a orca -o small.json\n"
               "steerspace shrink doorway.json -a ppr --while 'quality < 0.95' -o slow.json",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .options = {shrink_options, ss_select_one_options, ss_scenario_file_options,
                ss_robot_protocol_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run};
