#include "cli/options/scenario_options.h"
#include "cli/options/stage_options.h"
#include "core/scenario/unreachable_goals.h"
#include "study/inspect/show.h"
#include "study/source/model_file.h"

#include <stdlib.h>

enum { GLANCE_ROWS = 10 }; /* of each list, when all tables are printed */

static const ss_option options[] = {
    {.name = "table",
     .kind = SS_OPTION_TEXT,
     .value = "NAME",
     .choices = ss_aspect_names,
     .help = "print one of a scenario's tables in full: features (the default with --csv and "
             "--json), reasons, meetings, agents, results or traits"},
    {0}};

static ss_status print_scenario(const ss_call *call, ss_source *source, const char *selection,
                                const ss_model *model, ss_error *err)
{
    ss_source_block block;
    SS_TRY(ss_source_pick(source, selection, &block, err));
    ss_name name = ss_source_name(source, &block, 0);
    ss_warn_unreachable_goals(block.scenarios[0], name.text, call->observer);
    ss_table *table = NULL;
    if (ss_call_has(call, "table") || call->format != SS_TABLE_ALIGNED) {
        ss_aspect aspect = (ss_aspect)ss_call_choice(call, "table", SS_ASPECT_FEATURES);
        SS_TRY(
            ss_show_scenario(source, &block, aspect, model, SIZE_MAX, call->observer, &table, err));
        return ss_call_print(call, table, err);
    }
    for (ss_aspect aspect = 0; aspect < SS_ASPECT_TRAITS; aspect++) {
        SS_TRY(ss_show_scenario(source, &block, aspect, model, GLANCE_ROWS, call->observer, &table,
                                err));
        if (ss_table_rows(table) > 0)
            SS_TRY(ss_call_print(call, table, err));
        else
            ss_table_free(table);
    }
    return SS_OK;
}

static ss_status print_source(const ss_call *call, ss_source *source, const ss_model *model,
                              ss_error *err)
{
    const char *selection = ss_call_text(call, "select", NULL);
    SS_TRY(ss_source_select(source, selection, err));
    bool means_one = ss_source_count(source) == 1 && (selection || !ss_source_study(source));
    if (means_one || ss_call_has(call, "table"))
        return print_scenario(call, source, selection, model, err);
    ss_table *table = NULL;
    SS_TRY(ss_show_contents(source, call->observer, &table, err));
    return ss_call_print(call, table, err);
}

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_source *source = NULL;
    SS_TRY(ss_call_open_source(call, call->operands[0], &source, err));
    ss_model *model = NULL;
    ss_status status = ss_model_read(ss_call_text(call, "model", NULL), &model, err);
    if (status == SS_OK)
        status = print_source(call, source, model, err);
    free(model);
    ss_source_close(source);
    return status;
}

const ss_command ss_command_show = {
    .name = "show",
    .section = SS_SECTION_SCENARIOS,
    .order = 20,
    .summary = "say what a file holds, or why a scenario is complex",
    .usage = "FILE [-s CATEGORY/INDEX] [--table NAME]",
    .about = "FILE is a study or a scenario file. For one scenario, this prints what each feature "
             "adds to its complexity, the reasons for its predicted difficulty, which agents are "
             "expected to meet, the agents, and any stored results.",
    .example = "steerspace show study.h5\n"
               "steerspace show study.h5 -s representative/17\n"
               "steerspace show doorway.json --table agents --csv",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .options = {ss_select_one_options, options, ss_scenario_file_options, ss_model_options},
    .takes = SS_TAKES_FORMAT,
    .run = run,
};
