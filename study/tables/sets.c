/* The tables about the failure and challenge sets: summary, means, thresholds and sets. */
#include "core/base/array.h"
#include "study/stored/estimates.h"
#include "study/tables/analysis_table.h"

#include <math.h>
#include <stdlib.h>

static void add_threshold_columns(ss_table *table, ss_shown shown)
{
    static const char *const headings[SS_SET_REST] = {"FAIL", "CHALL."};
    for (int set = 0; set < SS_SET_REST; set++)
        ss_table_add_estimate(table,
                              (ss_column){.name = ss_threshold_keys[set],
                                          .decimals = 3,
                                          .heading = headings[set],
                                          .group = "threshold"},
                              shown);
}

static void add_size_columns(ss_table *table, bool data_only)
{
    static const char *const names[SS_SET_COUNT] = {"failure_scenarios", "challenge_scenarios",
                                                    "rest_scenarios"};
    static const char *const headings[SS_SET_COUNT] = {"FAIL", "CHALL.", "rest"};
    for (int set = 0; set < SS_SET_COUNT; set++)
        ss_table_add_column(table, (ss_column){.name = names[set],
                                               .type = SS_COLUMN_INTEGER,
                                               .data_only = data_only,
                                               .heading = headings[set],
                                               .group = "scenarios"});
}

static void put_sizes(const ss_category_results *results, ss_table *table)
{
    size_t sizes[SS_SET_COUNT] = {0};
    for (size_t row = 0; row < results->count; row++)
        sizes[results->labels[row]]++;
    for (int set = 0; set < SS_SET_COUNT; set++)
        ss_table_put_integer(table, (int64_t)sizes[set]);
}

static void begin_summary(ss_table *table)
{
    static const ss_column first[] = {{.name = "category", .section = true}, {.name = "algorithm"}};
    ss_table_add_columns(table, first, SS_COUNT(first));
    add_threshold_columns(table, SS_SHOW_VALUE);
    ss_table_add_estimates(table, "failure_", "FAIL", SS_SHOW_SHORT);
    ss_table_add_estimates(table, "challenge_", "CHALLENGE", SS_SHOW_SHORT);
    ss_table_add_estimates(table, "rest_", "rest", SS_SHOW_SHORT);
    ss_table_add_estimates(table, "", NULL, SS_SHOW_NOTHING);
    add_size_columns(table, true);
    static const ss_column overlaps[] = {
        {.name = "failure_overlap", .type = SS_COLUMN_REAL, .data_only = true, .appended = true},
        {.name = "challenge_overlap", .type = SS_COLUMN_REAL, .data_only = true, .appended = true}};
    ss_table_add_columns(table, overlaps, SS_COUNT(overlaps));
    ss_table_add_note(table, "FAIL is a category's lowest 1%% by the panel's mean quality, and "
                             "CHALLENGE the next 9%%.");
    ss_table_add_note(table, "Qual. is quality, cov. is coverage (the share solved), and coll. is "
                             "collisions per scenario.");
    ss_table_add_note(table,
                      "In a clean run all agents arrive, and no overlap is deeper than 2 cm.");
}

static void put_algorithm(const ss_category_results *results, const char *algorithm,
                          ss_table *table)
{
    ss_table_put_text(table, results->category);
    ss_table_put_text(table, algorithm ? algorithm : "panel");
    if (algorithm && !ss_panel_has(&results->panel, algorithm))
        ss_table_add_note(table, SS_SELECTION_BIAS_NOTE);
    for (size_t i = 0;
         !algorithm && i < ss_study_algorithm_count(results->study, results->category); i++)
        ss_note_repeats(results->study, results->category,
                        ss_study_algorithm(results->study, results->category, i), table);
}

/* How far the even and the odd repeats agree on the sets. An extract lacks the scenarios for that.
 */
static ss_status measure_overlaps(const ss_category_results *results, double shares[SS_SET_REST],
                                  ss_table *table, ss_error *err)
{
    double *halves = NULL;
    if (!ss_study_is_extract(results->study, results->category) && results->count > 0)
        SS_TRY(
            ss_panel_read_halves(results->study, results->category, &results->panel, &halves, err));
    if (!halves)
        return SS_OK;
    ss_status status =
        ss_sets_overlap(halves, halves + results->count, results->count, shares, err);
    free(halves);
    ss_table_add_note(
        table,
        "In %s, the even and odd repeats agree on %.0f%% of FAIL and %.0f%% of the lowest 10%%.",
        results->category, 100 * shares[SS_SET_FAILURE], 100 * shares[SS_SET_CHALLENGE]);
    return status;
}

static ss_status add_summary(const ss_category_results *results, const char *algorithm,
                             ss_table *table, ss_error *err)
{
    ss_estimate means[SS_SET_COUNT + 1][SS_MEASURE_COUNT];
    ss_estimate thresholds[SS_SET_REST] = {{NAN, NAN, NAN}, {NAN, NAN, NAN}};
    SS_TRY(ss_category_results_on_sets(results, algorithm, means, err));
    double overlaps[SS_SET_REST] = {NAN, NAN};
    put_algorithm(results, algorithm, table);
    if (!algorithm) {
        SS_TRY(ss_category_results_thresholds(results, thresholds, err));
        SS_TRY(measure_overlaps(results, overlaps, table, err));
    }
    for (int set = 0; set < SS_SET_REST; set++)
        ss_table_put_estimate(table, thresholds[set]);
    for (int set = 0; set <= SS_SET_COUNT; set++)
        ss_table_put_estimates(table, means[set]);
    put_sizes(results, table);
    for (int set = 0; set < SS_SET_REST; set++)
        ss_table_put_real(table, overlaps[set]);
    return SS_OK;
}

const ss_table_kind ss_summary_table = {.name = "summary",
                                        .needs_sets = true,
                                        .lists_robots = true,
                                        .begin = begin_summary,
                                        .add_algorithm = add_summary};

static void begin_means(ss_table *table)
{
    static const ss_column first[] = {
        {.name = "category", .section = true}, {.name = "algorithm"}, {.name = "set"}};
    ss_table_add_columns(table, first, SS_COUNT(first));
    ss_table_add_estimates(table, "", NULL, SS_SHOW_INTERVAL);
    ss_table_add_note(table, "Low and high are the ends of 95%% intervals.");
}

static ss_status add_means(const ss_category_results *results, const char *algorithm,
                           ss_table *table, ss_error *err)
{
    ss_estimate means[SS_SET_COUNT + 1][SS_MEASURE_COUNT];
    SS_TRY(ss_category_results_on_sets(results, algorithm, means, err));
    for (int set = 0; set <= SS_SET_COUNT; set++) {
        if (isnan(means[set][SS_MEASURE_QUALITY].value))
            continue;
        put_algorithm(results, algorithm, table);
        ss_table_put_text(table, set < SS_SET_COUNT ? ss_set_names[set] : "all");
        ss_table_put_estimates(table, means[set]);
    }
    return SS_OK;
}

const ss_table_kind ss_means_table = {.name = "means",
                                      .needs_sets = true,
                                      .lists_robots = true,
                                      .begin = begin_means,
                                      .add_algorithm = add_means};

static void begin_thresholds(ss_table *table)
{
    ss_table_add_column(table, (ss_column){.name = "category"});
    add_threshold_columns(table, SS_SHOW_INTERVAL);
    add_size_columns(table, false);
    ss_table_add_estimates(table, "", "panel, on all", SS_SHOW_VALUE);
    ss_table_add_note(table, "Low and high are the ends of 95%% intervals, where there are "
                             "scenarios enough.");
}

static ss_status add_thresholds(const ss_category_results *results, ss_table *table, ss_error *err)
{
    ss_estimate means[SS_SET_COUNT + 1][SS_MEASURE_COUNT], thresholds[SS_SET_REST];
    SS_TRY(ss_category_results_on_sets(results, NULL, means, err));
    SS_TRY(ss_category_results_thresholds(results, thresholds, err));
    ss_table_put_text(table, results->category);
    for (int set = 0; set < SS_SET_REST; set++)
        ss_table_put_estimate(table, thresholds[set]);
    put_sizes(results, table);
    ss_table_put_estimates(table, means[SS_SET_COUNT]);
    return SS_OK;
}

const ss_table_kind ss_thresholds_table = {.name = "thresholds",
                                           .needs_sets = true,
                                           .begin = begin_thresholds,
                                           .add_rows = add_thresholds};

static void begin_sets(ss_table *table)
{
    static const ss_column first[] = {
        {.name = "category", .data_only = true},
        {.name = "scenario"},
        {.name = "set"},
        {.name = "complexity", .type = SS_COLUMN_REAL, .decimals = 1},
    };
    ss_table_add_columns(table, first, SS_COUNT(first));
    ss_table_add_measures(table, "", "panel", false);
}

static ss_status add_members(const ss_category_results *results, const double *complexity,
                             double *const *measures, ss_table *table, ss_error *err)
{
    for (int set = 0; set < SS_SET_REST; set++) {
        for (size_t i = 0; i < results->sets.count[set]; i++) {
            size_t row = results->sets.rows[set][i];
            ss_table_put_text(table, results->category);
            SS_TRY(ss_category_results_put_name(results, row, table, err));
            ss_table_put_text(table, ss_set_names[set]);
            ss_table_put_real(table, complexity ? complexity[row] : NAN);
            for (int measure = 0; measure < SS_MEASURE_COUNT; measure++)
                ss_table_put_real(table, measures[measure][row]);
        }
    }
    return SS_OK;
}

static ss_status add_sets(const ss_category_results *results, ss_table *table, ss_error *err)
{
    double *complexity = NULL, *measures[SS_MEASURE_COUNT] = {0};
    ss_status status = SS_OK;
    if (ss_study_has(results->study, results->category, "complexity/score"))
        status = ss_category_results_read(results, "complexity/score", 0, &complexity, err);
    for (int i = 0; status == SS_OK && i < SS_MEASURE_COUNT; i++)
        status =
            ss_category_results_result(results, NULL, ss_measure_results[i], &measures[i], err);
    if (status == SS_OK)
        status = add_members(results, complexity, measures, table, err);
    for (int i = 0; i < SS_MEASURE_COUNT; i++)
        free(measures[i]);
    free(complexity);
    return status;
}

const ss_table_kind ss_sets_table = {
    .name = "sets", .needs_sets = true, .begin = begin_sets, .add_rows = add_sets};
