#include "cli/options/stage_options.h"
#include "study/compare/tables.h"

#include <steerspace/judge.h>

static const ss_option options[] = {
    {.name = "algorithm",
     .letter = 'a',
     .kind = SS_OPTION_LIST,
     .value = "A,B",
     .help = "the baseline, then the candidate; with two studies, one name stands for both "
             "(default: each algorithm that both have)"},
    {.name = "set",
     .kind = SS_OPTION_LIST,
     .value = "SET,...",
     .help = "compare only on the first study's failure, challenge or rest"},
    {.name = "measure",
     .kind = SS_OPTION_LIST,
     .value = "NAME,...",
     .help = "test quality (the default), coverage, collisions or clean"},
    {.name = "worst",
     .kind = SS_OPTION_WHOLE,
     .value = "N",
     .help = "list the N scenarios in which B loses most (default: 10); with --csv or --json, "
             "print that list in place of the tests"},
    {.name = "margin",
     .kind = SS_OPTION_REAL,
     .value = "X",
     .help = "count a mean difference of up to X as none (default: 0)"},
    {.name = "fail-on-regression",
     .kind = SS_OPTION_FLAG,
     .help = "exit with 1 if B is worse in any test"},
    {0}};

static ss_status print(const ss_call *call, ss_table *tests, ss_table *worst, ss_error *err)
{
    bool aligned = call->format == SS_TABLE_ALIGNED, asked = ss_call_has(call, "worst");
    bool shows_worst = aligned ? ss_table_rows(worst) > 0 : asked;
    ss_table *means = NULL;
    ss_status status = aligned ? ss_comparison_means(tests, &means, err) : SS_OK;
    if (status == SS_OK && (aligned || !asked))
        status = ss_call_print(call, tests, err);
    else
        ss_table_free(tests);
    if (status == SS_OK && means)
        status = ss_call_print(call, means, err);
    else
        ss_table_free(means);
    if (status == SS_OK && shows_worst)
        return ss_call_print(call, worst, err);
    ss_table_free(worst);
    return status;
}

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_compare_options chosen = ss_compare_defaults();
    chosen.algorithms = ss_call_text(call, "algorithm", NULL);
    chosen.categories = ss_call_text(call, "category", NULL);
    chosen.sets = ss_call_text(call, "set", NULL);
    chosen.measures = ss_call_text(call, "measure", NULL);
    chosen.margin = ss_call_real(call, "margin", chosen.margin);
    chosen.worst = ss_call_whole(call, "worst", chosen.worst);
    chosen.fail_on_regression = ss_call_has(call, "fail-on-regression");
    ss_table *tests = NULL, *worst = NULL;
    ss_status status =
        ss_compare(call->operands[0], call->operand_count > 1 ? call->operands[1] : NULL, &chosen,
                   call->observer, &tests, &worst, err);
    if (tests)
        SS_TRY(print(call, tests, worst, err));
    return status;
}

const ss_command ss_command_compare = {
    .name = "compare",
    .section = SS_SECTION_JUDGE,
    .order = 40,
    .summary = "test one algorithm or version against another",
    .usage = "STUDY [STUDY] [-a A,B] [--measure NAME,...] [--fail-on-regression]",
    .about =
        "Says whether the candidate B is better than the baseline A. For each category it gives "
        "a verdict after Holm's correction, the paired difference with its 95% interval, and "
        "B's wins and losses. The means follow, and the scenarios in which B loses most.\n"
        "With two studies, A's results come from the first and B's from the second. "
        "Scenarios are paired by name, and must be the same in both.",
    .example = "steerspace compare study.h5 -a orca,ppr\n"
               "steerspace compare old.h5 new.h5 -a orca --measure quality,coverage "
               "--fail-on-regression",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 2,
    .options = {options, ss_stored_category_options},
    .takes = SS_TAKES_FORMAT,
    .run = run,
};
