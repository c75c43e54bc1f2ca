/* The tables about the failure and challenge sets: summary, thresholds and sets. */
#include "core/array.h"
#include "study/analysis_table.h"

#include <math.h>
#include <stdlib.h>

static void add_threshold_columns(ss_table *table)
{
    static const char *const headings[SS_SET_REST] = {"FAIL", "CHALL."};
    for (int set = 0; set < SS_SET_REST; set++)
        ss_table_add_column(table, (ss_column){.name = ss_threshold_keys[set],
                                               .type = SS_COLUMN_REAL,
                                               .decimals = 3,
                                               .heading = headings[set],
                                               .group = "threshold"});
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

static void put_sizes(const ss_findings *findings, ss_table *table)
{
    size_t sizes[SS_SET_COUNT] = {0};
    for (size_t row = 0; row < findings->count; row++)
        sizes[findings->labels[row]]++;
    for (int set = 0; set < SS_SET_COUNT; set++)
        ss_table_put_integer(table, (int64_t)sizes[set]);
}

static void begin_summary(ss_table *table)
{
    static const ss_column first[] = {{.name = "category", .section = true}, {.name = "algorithm"}};
    ss_table_add_columns(table, first, SS_COUNT(first));
    add_threshold_columns(table);
    ss_table_add_measures(table, "failure_", "FAIL", false);
    ss_table_add_measures(table, "challenge_", "CHALLENGE", false);
    ss_table_add_measures(table, "rest_", "rest", false);
    ss_table_add_measures(table, "", NULL, true);
    add_size_columns(table, true);
    ss_table_add_note(table, "FAIL is a category's lowest 1%% by the panel's mean quality, and "
                             "CHALLENGE the next 9%%.");
    ss_table_add_note(table, "Coverage is the share solved; coll. is collisions per scenario.");
}

static ss_status add_summary_row(const ss_findings *findings, const char *algorithm,
                                 ss_table *table, ss_error *err)
{
    ss_group_means means;
    SS_TRY(ss_findings_means(findings, algorithm, findings->labels, &means, err));
    ss_table_put_text(table, findings->category);
    ss_table_put_text(table, algorithm ? algorithm : "panel");
    for (int set = 0; set < SS_SET_REST; set++)
        ss_table_put_real(table, algorithm ? NAN : findings->sets.threshold[set]);
    for (int set = 0; set < SS_SET_COUNT; set++)
        ss_table_put_measures(table, means.of[set]);
    ss_table_put_measures(table, means.of_all);
    put_sizes(findings, table);
    if (algorithm && !ss_panel_has(&findings->panel, algorithm))
        ss_table_add_note(table, "The sets were chosen for the panel's low scores, which flatters "
                                 "algorithms outside it.");
    return SS_OK;
}

static ss_status add_summary(const ss_findings *findings, ss_table *table, ss_error *err)
{
    SS_TRY(add_summary_row(findings, NULL, table, err));
    for (size_t i = 0; i < ss_study_algorithm_count(findings->study, findings->category); i++) {
        const char *algorithm = ss_study_algorithm(findings->study, findings->category, i);
        SS_TRY(add_summary_row(findings, algorithm, table, err));
    }
    return SS_OK;
}

const ss_table_kind ss_summary_table = {
    .name = "summary", .needs_sets = true, .begin = begin_summary, .add_rows = add_summary};

static void begin_thresholds(ss_table *table)
{
    ss_table_add_column(table, (ss_column){.name = "category"});
    add_threshold_columns(table);
    add_size_columns(table, false);
    ss_table_add_measures(table, "", "panel, on all", false);
}

static ss_status add_thresholds(const ss_findings *findings, ss_table *table, ss_error *err)
{
    ss_group_means means;
    SS_TRY(ss_findings_means(findings, NULL, findings->labels, &means, err));
    ss_table_put_text(table, findings->category);
    for (int set = 0; set < SS_SET_REST; set++)
        ss_table_put_real(table, findings->sets.threshold[set]);
    put_sizes(findings, table);
    ss_table_put_measures(table, means.of_all);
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

static ss_status add_members(const ss_findings *findings, const double *complexity,
                             double *const *measures, ss_table *table, ss_error *err)
{
    for (int set = 0; set < SS_SET_REST; set++) {
        for (size_t i = 0; i < findings->sets.count[set]; i++) {
            size_t row = findings->sets.rows[set][i];
            ss_table_put_text(table, findings->category);
            SS_TRY(ss_findings_put_name(findings, row, table, err));
            ss_table_put_text(table, ss_set_names[set]);
            ss_table_put_real(table, complexity ? complexity[row] : NAN);
            for (int measure = 0; measure < SS_MEASURE_COUNT; measure++)
                ss_table_put_real(table, measures[measure][row]);
        }
    }
    return SS_OK;
}

static ss_status add_sets(const ss_findings *findings, ss_table *table, ss_error *err)
{
    double *complexity = NULL, *measures[SS_MEASURE_COUNT] = {0};
    ss_status status = SS_OK;
    if (ss_study_has(findings->study, findings->category, "complexity/score"))
        status = ss_findings_read(findings, "complexity/score", 0, &complexity, err);
    for (int i = 0; status == SS_OK && i < SS_MEASURE_COUNT; i++)
        status = ss_findings_result(findings, NULL, ss_measure_results[i], &measures[i], err);
    if (status == SS_OK)
        status = add_members(findings, complexity, measures, table, err);
    for (int i = 0; i < SS_MEASURE_COUNT; i++)
        free(measures[i]);
    free(complexity);
    return status;
}

const ss_table_kind ss_sets_table = {
    .name = "sets", .needs_sets = true, .begin = begin_sets, .add_rows = add_sets};
