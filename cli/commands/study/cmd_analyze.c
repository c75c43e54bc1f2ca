#include "cli/options/stage_options.h"
#include "study/stages/analysis.h"
#include "study/tables/analysis_table.h"
#include "study/tables/conclusion.h"

#include <steerspace/analysis.h>

static const ss_option options[] = {
    {.name = "table",
     .kind = SS_OPTION_TEXT,
     .value = "NAME",
     .help = "print this table in place of the ranking, keeping the analysis that is stored: "
             "summary (the default with --csv or --json), "
             "leaderboard (likewise, on a hard set), robots, "
             "means, thresholds, held-out, stability, sets, clusters, "
             "feature-clusters, correlations, outcomes, families or behaviours"},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *study = call->operands[0], *name = ss_call_text(call, "table", NULL);
    const ss_table_kind *kind = NULL;
    if (name)
        SS_TRY(ss_table_kind_find(name, &kind, err));
    ss_study_options chosen = ss_stage_options(call);
    chosen.categories = ss_call_text(call, "category", NULL);
    chosen.panel = ss_call_text(call, "panel", NULL);
    if (chosen.panel || !kind)
        SS_TRY(ss_analyze(study, &chosen, call->observer, NULL, err));
    else if (kind->needs_sets)
        SS_TRY(ss_analysis_complete(study, &chosen, call->observer, err));
    ss_table *table = NULL;
    if (!name && call->format == SS_TABLE_ALIGNED)
        SS_TRY(ss_conclusion(study, chosen.categories, call->observer, &table, err));
    else
        SS_TRY(ss_analysis_table(study, name, chosen.categories, call->observer, &table, err));
    return ss_call_print(call, table, err);
}

const ss_command ss_command_analyze = {
    .name = "analyze",
    .section = SS_SECTION_STUDY,
    .order = 60,
    .summary = "find the failure and challenge sets, and print tables of results",
    .usage = "STUDY [--panel ALGORITHM,...] [--table NAME] [-c CATEGORY,...]",
    .about = "A scenario's panel quality is its mean quality over the panel's algorithms. The "
             "lowest 1% of a category is its failure set, and the next 9% its challenge set. They "
             "are stored in the study, with clusters by complexity. An extract keeps its sets.",
    .example = "steerspace analyze study.h5\n"
               "steerspace analyze study.h5 --panel orca,ppr\n"
               "steerspace analyze study.h5 --table families -c representative",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {ss_panel_options, options, ss_stored_category_options},
    .takes = SS_TAKES_FORMAT,
    .run = run,
};
