/* Testing one algorithm against another on the same scenarios (docs/statistics.md). */
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/text/suggest.h"
#include "core/text/table.h"
#include "study/compare/tables.h"
#include "study/robots/results.h"
#include "study/stored/category_choice.h"
#include "study/stored/revision.h"

#include <steerspace/judge.h>

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct compare_job {
    const ss_compare_options *options;
    ss_study *studies[2];
    bool sets[SS_SET_COUNT];
    const char *pairings[SS_MAX_PANEL][2]; /* the algorithms A and B */
    bool *chosen;                          /* [categories of the first study] */
    ss_scenario_pairs *pairs;              /* likewise */
    ss_algorithm_pairs comparisons;
    ss_table *tests, *worst;
    size_t regressions; /* tests in which B is worse */
} compare_job;

static ss_status parse_options(compare_job *c, ss_error *err)
{
    const char *measures[SS_MEASURE_COUNT];
    for (int i = 0; i < SS_MEASURE_COUNT; i++)
        measures[i] = ss_measure_columns[i].name;
    SS_TRY(ss_choose_names(c->options->measures ? c->options->measures : "quality", "measure",
                           measures, SS_MEASURE_COUNT, c->comparisons.tested, err));
    return ss_choose_names(c->options->sets, "set", ss_set_names, SS_SET_COUNT, c->sets, err);
}

/* Every algorithm that has results in some category. */
static ss_panel algorithms_of(ss_study *study)
{
    ss_panel all = {0};
    for (size_t i = 0; i < ss_study_category_count(study); i++) {
        ss_panel own = ss_panel_of_all(study, ss_study_category(study, i));
        for (size_t k = 0; k < own.count && all.count < SS_MAX_PANEL; k++)
            if (!ss_panel_has(&all, own.names[k]))
                all.names[all.count++] = own.names[k];
    }
    return all;
}

/* Accepts every spelling of a name that ss_panel_parse accepts. */
static ss_status find_algorithm(ss_study *study, const char *name, const char **stored,
                                ss_error *err)
{
    ss_panel found;
    for (size_t i = 0; i < ss_study_category_count(study); i++)
        if (ss_panel_parse(study, ss_study_category(study, i), name, &found, NULL) == SS_OK) {
            *stored = found.names[0];
            return SS_OK;
        }
    found = algorithms_of(study);
    ss_status status =
        ss_fail_unknown(err, SS_EUSAGE, "stored algorithm", name, found.names, found.count);
    ss_error_prefix(err, "%s", ss_study_path(study));
    return status;
}

static ss_status pair_named(compare_job *c, ss_error *err)
{
    ss_name names[3];
    size_t count = 0;
    for (const char *list = c->options->algorithms;
         count < 3 && ss_next_name(&list, SS_BLANKS_TRIMMED, &names[count]);)
        count++;
    if (count == 3 || (count == 1 && c->studies[0] == c->studies[1]))
        return ss_fail(err, SS_EUSAGE, "name two algorithms, the baseline first: -a orca,ppr");
    c->comparisons.pairing_count = 1;
    SS_TRY(find_algorithm(c->studies[0], names[0].text, &c->pairings[0][0], err));
    return find_algorithm(c->studies[1], names[count - 1].text, &c->pairings[0][1], err);
}

static ss_status pair_algorithms(compare_job *c, ss_error *err)
{
    const ss_panel stored[2] = {algorithms_of(c->studies[0]), algorithms_of(c->studies[1])};
    for (int side = 0; side < 2; side++)
        if (stored[side].count == 0 && !(c->options->algorithms && ss_has_robots(c->studies[side])))
            return ss_fail(err, SS_EINPUT, "%s has no results yet; run 'steerspace simulate' first",
                           ss_study_path(c->studies[side]));
    if (c->options->algorithms)
        return pair_named(c, err);
    size_t *count = &c->comparisons.pairing_count;
    for (size_t i = 0; c->studies[0] != c->studies[1] && i < stored[0].count; i++)
        if (ss_panel_has(&stored[1], stored[0].names[i])) {
            c->pairings[*count][0] = c->pairings[*count][1] = stored[0].names[i];
            ++*count;
        }
    if (*count == 0 && stored[0].count == 2 && c->studies[0] == c->studies[1]) {
        memcpy(c->pairings[0], stored[0].names, sizeof c->pairings[0]);
        *count = 1;
    }
    return *count > 0 ? SS_OK
                      : ss_fail(err, SS_EUSAGE,
                                "name the two algorithms, the baseline first, as in -a %s,%s",
                                stored[0].names[0], stored[1].names[stored[1].count - 1]);
}

static ss_status pair_on_sets(compare_job *c, const char *category, ss_scenario_pairs *pairs,
                              ss_error *err)
{
    if (!ss_has_sets(c->studies[0], category))
        return ss_fail(err, SS_EINPUT, "%s: %s has no sets yet; run 'steerspace analyze' first",
                       ss_study_path(c->studies[0]), category);
    ss_category_results results;
    ss_status status = ss_category_results_open(c->studies[0], category, &results, err);
    bool *wanted = calloc(results.count + 1, sizeof *wanted);
    if (status == SS_OK && !wanted)
        status = ss_fail_memory(err);
    for (size_t row = 0; status == SS_OK && row < results.count; row++)
        wanted[row] = c->sets[results.labels[row]];
    if (status == SS_OK)
        status = ss_pair_scenarios(c->studies, category, wanted, pairs, err);
    free(wanted);
    ss_category_results_close(&results);
    return status;
}

/* Only the repeats that both have are compared, so that equal algorithms get equal means. */
static size_t shared_repeats(const compare_job *c, const ss_algorithm_pair *compared)
{
    size_t a = ss_study_repeat_count(c->studies[0], compared->category, compared->algorithms[0]);
    size_t b = ss_study_repeat_count(c->studies[1], compared->category, compared->algorithms[1]);
    size_t shared = a < b ? a : b;
    if (a != b)
        ss_table_add_note(
            c->tests,
            "A has %zu of the repeats and B has %zu; only the %zu that both have are compared.", a,
            b, shared);
    if (shared > 1)
        ss_table_add_note(c->tests, "A scenario counts once, with its mean over %zu repeats.",
                          shared);
    return shared;
}

static ss_status check_clean(const compare_job *c, const ss_algorithm_pair *compared, ss_error *err)
{
    for (int side = 0; side < 2 && c->comparisons.tested[SS_MEASURE_CLEAN]; side++)
        if (!ss_has_result(c->studies[side], compared->category, compared->algorithms[side],
                           SS_RESULT_CLEAN))
            return ss_fail(err, SS_EINPUT,
                           "%s: the results of %s for %s do not say which runs were clean; replace "
                           "them with 'steerspace simulate --force'",
                           ss_study_path(c->studies[side]), compared->algorithms[side],
                           compared->category);
    return SS_OK;
}

static ss_status test_differences(const compare_job *c, ss_algorithm_pair *compared, ss_error *err)
{
    const ss_scenario_pairs *pairs = compared->pairs;
    size_t repeats = shared_repeats(c, compared);
    SS_TRY(check_clean(c, compared, err));
    for (int measure = 0; measure < SS_MEASURE_COUNT; measure++) {
        double **values = compared->values[measure];
        for (int side = 0; side < 2; side++) {
            SS_TRY(ss_result_means(c->studies[side], compared->category, compared->algorithms[side],
                                   ss_measure_results[measure], repeats, &values[side], err));
            for (size_t i = 0; i < pairs->count; i++) /* rows[side] >= i, so this works in place */
                values[side][i] = values[side][pairs->items[i].rows[side]];
        }
        compared->tests[measure] = ss_paired_test(values[0], values[1], pairs->count);
    }
    return SS_OK;
}

/* Two different methods are flagged if only one of them has this program's revision. */
static void note_revisions(compare_job *c, const char *category, const char *const *algorithms)
{
    int64_t stored[2], built_in[2];
    for (int side = 0; side < 2; side++) {
        if (ss_is_namesake(c->studies[side], category, algorithms[side])) {
            ss_table_add_note(c->tests, "%s's %s is not the built-in algorithm of that name.",
                              side ? "B" : "A", algorithms[side]);
            return;
        }
        stored[side] = ss_revision_stored(c->studies[side], category, algorithms[side]);
        built_in[side] = ss_revision_built_in(algorithms[side]);
    }
    size_t length = strcspn(algorithms[0], ":");
    bool same_method =
        strcspn(algorithms[1], ":") == length && strncmp(algorithms[0], algorithms[1], length) == 0;
    bool one_is_old =
        built_in[0] && built_in[1] && (stored[0] == built_in[0]) != (stored[1] == built_in[1]);
    if (same_method ? stored[0] != stored[1] : one_is_old)
        ss_table_add_note(c->tests,
                          "Revisions differ: A is revision %" PRId64
                          " of %s, and B is revision %" PRId64 " of %s.",
                          stored[0], algorithms[0], stored[1], algorithms[1]);
}

static ss_status add_comparison(compare_job *c, size_t place, size_t pairing, ss_error *err)
{
    const char *category = ss_study_category(c->studies[0], place);
    const char *const *algorithms = c->pairings[pairing];
    for (int side = 0; side < 2; side++)
        if (!ss_study_has_results(c->studies[side], category, algorithms[side])) {
            ss_table_add_note(c->tests, "%s is left out: %s has no results of %s for it.", category,
                              ss_study_path(c->studies[side]), algorithms[side]);
            return SS_OK;
        }
    SS_TRY(ss_check_protocols(c->studies, category, algorithms, err));
    c->comparisons.mixes_protocols |=
        strcmp(ss_study_result_protocol(c->studies[0], category, algorithms[0]),
               ss_study_result_protocol(c->studies[1], category, algorithms[1])) != 0;
    ss_scenario_pairs *pairs = &c->pairs[place];
    if (!pairs->items)
        SS_TRY(c->options->sets ? pair_on_sets(c, category, pairs, err)
                                : ss_pair_scenarios(c->studies, category, NULL, pairs, err));
    if (pairs->count == 0) {
        ss_table_add_note(c->tests, "%s is left out: it has no scenario to compare.", category);
        return SS_OK;
    }
    if (c->options->sets || ss_study_is_extract(c->studies[0], category) ||
        ss_study_is_extract(c->studies[1], category))
        ss_table_add_note(c->tests, SS_SELECTION_BIAS_NOTE);
    note_revisions(c, category, algorithms);
    ss_algorithm_pairs *all = &c->comparisons;
    if (!SS_RESERVE(all->items, all->capacity, all->count + 1))
        return ss_fail_memory(err);
    ss_algorithm_pair *compared = &all->items[all->count++];
    *compared = (ss_algorithm_pair){.category = category,
                                    .algorithms = {algorithms[0], algorithms[1]},
                                    .pairing = pairing,
                                    .pairs = pairs};
    return test_differences(c, compared, err);
}

static ss_status correct_p_values(ss_algorithm_pairs *comparisons, ss_error *err)
{
    double(*p)[SS_MEASURE_COUNT] = calloc(comparisons->count, sizeof *p);
    if (!p)
        return ss_fail_memory(err);
    for (size_t i = 0; i < comparisons->count; i++)
        for (int measure = 0; measure < SS_MEASURE_COUNT; measure++)
            p[i][measure] =
                comparisons->tested[measure] ? comparisons->items[i].tests[measure].p : NAN;
    ss_status status = ss_holm_correct((double *)p, comparisons->count * SS_MEASURE_COUNT, err);
    for (size_t i = 0; i < comparisons->count; i++)
        memcpy(comparisons->items[i].corrected, p[i], sizeof *p);
    free(p);
    return status;
}

static ss_status compare_categories(compare_job *c, const ss_observer *observer, ss_error *err)
{
    size_t categories = ss_study_category_count(c->studies[0]);
    SS_TRY(pair_algorithms(c, err));
    SS_TRY(ss_choose_categories(c->studies[0], c->options->categories, &c->chosen, err));
    if (!(c->pairs = calloc(categories, sizeof *c->pairs)))
        return ss_fail_memory(err);
    for (size_t place = 0; place < categories; place++) {
        SS_TRY(ss_progress(observer, "comparing", place, categories, err));
        for (size_t pairing = 0; c->chosen[place] && pairing < c->comparisons.pairing_count;
             pairing++)
            SS_TRY(add_comparison(c, place, pairing, err));
    }
    if (c->comparisons.count == 0)
        return ss_fail(err, SS_EINPUT, "no scenario has results of both %s in %s and %s in %s",
                       c->pairings[0][0], ss_study_path(c->studies[0]), c->pairings[0][1],
                       ss_study_path(c->studies[1]));
    return correct_p_values(&c->comparisons, err);
}

static ss_status compare(compare_job *c, const char *first, const char *second,
                         const ss_observer *observer, ss_error *err)
{
    SS_TRY(parse_options(c, err));
    SS_TRY(ss_study_open(first, &c->studies[0], err));
    if (second) {
        SS_TRY(ss_study_open(second, &c->studies[1], err));
        ss_table_set_title(c->tests, "A is from %s, and B from %s.", first, second);
    } else {
        c->studies[1] = c->studies[0];
    }
    SS_TRY(compare_categories(c, observer, err));
    if (c->comparisons.mixes_protocols)
        ss_warn(observer, "the two sides did not steer the same agents among the same others; "
                          "robots are ranked by 'steerspace analyze --table robots'");
    c->regressions = ss_algorithm_pairs_tabulate(&c->comparisons, c->options->margin, c->tests);
    return ss_algorithm_pairs_list_worst(&c->comparisons, c->options->worst, c->worst, err);
}

static void free_job(compare_job *c)
{
    for (size_t i = 0; i < c->comparisons.count; i++)
        for (int measure = 0; measure < SS_MEASURE_COUNT; measure++)
            for (int side = 0; side < 2; side++)
                free(c->comparisons.items[i].values[measure][side]);
    free(c->comparisons.items);
    for (size_t i = 0; c->pairs && i < ss_study_category_count(c->studies[0]); i++)
        free(c->pairs[i].items);
    free(c->pairs);
    free(c->chosen);
    if (c->studies[1] != c->studies[0])
        ss_study_close(c->studies[1], SS_OK, NULL);
    ss_study_close(c->studies[0], SS_OK, NULL);
}

ss_status ss_compare(const char *first, const char *second, const ss_compare_options *given,
                     const ss_observer *observer, ss_table **tests, ss_table **worst, ss_error *err)
{
    SS_NEED_OUTPUT(tests);
    SS_NEED_OUTPUT(worst);
    SS_NEED(first);
    ss_compare_options options = ss_compare_defaults();
    SS_TAKE_OPTIONS(options, given);
    SS_TRY(ss_threads_begin(NULL, err));
    if (!(options.margin >= 0 && isfinite(options.margin)))
        return ss_fail(err, SS_EUSAGE, "the margin must be a finite number, at least 0");
    compare_job c = {
        .options = &options, .tests = ss_table_create(NULL, 0), .worst = ss_table_create(NULL, 0)};
    ss_status status = compare(&c, first, second, observer, err);
    status = ss_table_finish(c.worst, status, worst, err);
    status = ss_table_finish(c.tests, status, tests, err);
    free_job(&c);
    if (status != SS_OK) {
        ss_table_free(*worst);
        *worst = NULL;
    } else if (c.regressions > 0 && options.fail_on_regression) {
        return ss_fail(err, SS_EINPUT, "a regression: B is worse in %zu of %zu tests",
                       c.regressions, ss_table_rows(*tests));
    }
    return status;
}
