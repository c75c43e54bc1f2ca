#include "cli/options/scenario_options.h"
#include "cli/options/stage_options.h"

#include <steerspace/analysis.h>

static const ss_option options[] = {
    {.name = "top",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .least = 1,
     .help = "print only the first N"},
    {.name = "by",
     .kind = SS_OPTION_TEXT,
     .value = "COLUMN",
     .help = "complexity (the default), predicted, or a feature such as f_ci"},
    {.name = "paths",
     .kind = SS_OPTION_TEXT,
     .value = "KIND",
     .help = "compute the features on exact or grid paths (default: those that a study has "
             "stored, else exact)"},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_rank_options chosen = ss_rank_defaults();
    chosen.by = ss_call_text(call, "by", NULL);
    chosen.categories = ss_call_text(call, "category", NULL);
    chosen.paths = ss_call_text(call, "paths", NULL);
    chosen.model = ss_call_text(call, "model", NULL);
    chosen.top = (size_t)ss_call_whole(call, "top", 0);
    chosen.agents = ss_call_agents(call);
    chosen.threads = call->threads;
    ss_table *table = NULL;
    ss_status status =
        ss_rank(call->operands, call->operand_count, &chosen, call->observer, &table, err);
    if (table)
        SS_TRY(ss_call_print(call, table, err));
    return status;
}

const ss_command ss_command_rank = {
    .name = "rank",
    .section = SS_SECTION_SCENARIOS,
    .order = 10,
    .summary = "list scenarios from the most complex down",
    .usage = "FILE... [--top N] [--by COLUMN] [-c CATEGORY,...]",
    .about = "FILE is a study or a scenario file. One category of a study is ranked with its own "
             "weights, anything else with the SteerPlex paper's. The predicted difficulty, an "
             "estimate of 1 - quality, follows simulated results much more closely. If some files "
             "are refused, the others are still ranked and the exit code is 1.",
    .example = "steerspace rank levels/*.json\n"
               "steerspace rank levels/*.json --by predicted\n"
               "steerspace rank study.h5 -c representative --top 10",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {options, ss_stored_category_options, ss_scenario_file_options, ss_model_options},
    .takes = SS_TAKES_FORMAT,
    .run = run,
};
