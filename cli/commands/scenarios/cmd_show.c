#include "cli/options/scenario_options.h"
#include "cli/options/stage_options.h"
#include "study/inspect/show.h"

static const ss_option options[] = {
    {.name = "table",
     .kind = SS_OPTION_TEXT,
     .value = "NAME",
     .choices = ss_aspect_names,
     .help = "print one of a scenario's tables in full: features (the default with --csv and "
             "--json), reasons, meetings, agents, results or traits"},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_show_options chosen = ss_show_defaults();
    chosen.selection = ss_call_text(call, "select", NULL);
    chosen.table = ss_call_text(call, "table", NULL);
    chosen.model = ss_call_text(call, "model", NULL);
    chosen.agents = ss_call_agents(call);
    chosen.scale = ss_call_real(call, "scale", 0);
    ss_table *tables[SS_ASPECT_COUNT];
    ss_status status = ss_show_tables(call->operands[0], &chosen, call->format == SS_TABLE_ALIGNED,
                                      call->observer, tables, err);
    ss_status printed = SS_OK;
    for (size_t i = 0; i < SS_ASPECT_COUNT && tables[i]; i++)
        if (printed == SS_OK)
            printed = ss_call_print(call, tables[i], err);
        else
            ss_table_free(tables[i]);
    return printed == SS_OK ? status : printed;
}

const ss_command ss_command_show = {
    .name = "show",
    .section = SS_SECTION_SCENARIOS,
    .order = 20,
    .summary = "say what a file holds, or why a scenario is complex",
    .usage = "FILE [-s CATEGORY/INDEX] [--table NAME]",
    .about = "FILE is a study, a scenario file or a floor plan. For one scenario, this prints what "
             "each feature "
             "adds to its complexity, the reasons for its predicted difficulty, which agents are "
             "expected to meet, the agents, and any stored results.",
    .example = "steerspace show study.h5\n"
               "steerspace show study.h5 -s representative/17\n"
               "steerspace show doorway.json --table agents --csv",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .options = {ss_select_one_options, options, ss_scenario_file_options, ss_scale_options,
                ss_model_options},
    .takes = SS_TAKES_FORMAT,
    .run = run,
};
