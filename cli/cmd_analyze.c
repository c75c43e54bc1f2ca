#include "cli/command.h"
#include "study/analysis_table.h"
#include "study/category_choice.h"

#include <steerspace/analysis.h>

#include <stdlib.h>

static const ss_option options[] = {
    {.name = "panel",
     .kind = SS_OPTION_LIST,
     .value = "ALGORITHM,...",
     .help = "judge scenarios by these algorithms' mean quality (default: " SS_DEFAULT_PANEL ")"},
    {.name = "table",
     .kind = SS_OPTION_TEXT,
     .value = "NAME",
     .help = "print this table, keeping the analysis that is stored: summary (the default), "
             "means, thresholds, held-out, stability, "
             "sets, clusters, feature-clusters, correlations, outcomes, families or behaviours"},
    {.name = "category",
     .letter = 'c',
     .kind = SS_OPTION_LIST,
     .value = "NAME,...",
     .help = "print only these categories"},
    {0}};

/* So that a mistyped name is refused before the study is changed. */
static ss_status check_categories(const char *path, const char *categories, ss_error *err)
{
    ss_study *study = NULL;
    bool *chosen = NULL;
    SS_TRY(ss_study_open(path, &study, err));
    ss_status status = ss_choose_categories(study, categories, &chosen, err);
    free(chosen);
    return ss_study_close(study, status, err);
}

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *study = call->operands[0], *name = ss_call_text(call, "table", "summary");
    const ss_table_kind *kind = NULL;
    SS_TRY(ss_table_kind_find(name, &kind, err));
    const char *categories = ss_call_text(call, "category", NULL);
    if (categories)
        SS_TRY(check_categories(study, categories, err));
    ss_analyze_options chosen = ss_analyze_defaults();
    chosen.panel = ss_call_text(call, "panel", NULL);
    chosen.threads = call->threads;
    chosen.only_missing = ss_call_has(call, "table") && !chosen.panel;
    if (kind->needs_sets || chosen.panel)
        SS_TRY(ss_analyze(study, &chosen, call->observer, err));
    ss_table *table = NULL;
    SS_TRY(ss_analysis_table(study, name, categories, call->observer, &table, err));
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
    .options = {options},
    .takes = SS_TAKES_THREADS | SS_TAKES_FORMAT,
    .run = run,
};
