#include "study/stored/category_results.h"

#include "analyze/stats/statistics.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

const char *const ss_threshold_keys[SS_SET_REST] = {"failure_threshold", "challenge_threshold"};
const ss_result ss_measure_results[SS_MEASURE_COUNT] = {SS_RESULT_QUALITY, SS_RESULT_SOLVED,
                                                        SS_RESULT_COLLISIONS, SS_RESULT_CLEAN};
const ss_column ss_measure_columns[SS_MEASURE_COUNT] = {
    {.name = "quality", .heading = "quality", .decimals = 3},
    {.name = "coverage", .heading = "coverage", .decimals = 1, .percent = true},
    {.name = "collisions", .heading = "coll.", .decimals = 2},
    {.name = "clean", .heading = "clean", .decimals = 1, .percent = true, .appended = true}};

ss_name ss_set_dataset(int set)
{
    ss_name name;
    snprintf(name.text, sizeof name.text, "analysis/%s", ss_set_names[set]);
    return name;
}

bool ss_has_sets(ss_study *study, const char *category)
{
    return ss_study_has(study, category, ss_set_dataset(SS_SET_FAILURE).text) ||
           ss_study_has(study, category, ss_set_dataset(SS_SET_CHALLENGE).text);
}

const char *ss_stored_panel(ss_study *study, const char *category)
{
    return ss_study_get_text(study, category, "analysis", "panel", SS_DEFAULT_PANEL);
}

static ss_status read_sets(ss_category_results *results, ss_error *err)
{
    ss_study *study = results->study;
    const char *category = results->category;
    ss_sets *sets = &results->sets;
    for (int set = 0; set < SS_SET_REST; set++) {
        sets->threshold[set] =
            ss_study_get_real(study, category, "analysis", ss_threshold_keys[set], NAN);
        if (ss_study_has(study, category, ss_set_dataset(set).text))
            SS_TRY(ss_study_read_set(study, category, ss_set_names[set], &sets->rows[set],
                                     &sets->count[set], err));
    }
    return SS_OK;
}

ss_status ss_category_results_open(ss_study *study, const char *category,
                                   ss_category_results *results, ss_error *err)
{
    *results = (ss_category_results){
        .study = study, .category = category, .count = ss_study_scenario_count(study, category)};
    const char *panel = ss_stored_panel(study, category);
    if (ss_has_sets(study, category) && !ss_panel_pick(study, category, panel, &results->panel))
        return ss_fail(err, SS_EINPUT, "%s: %s lacks results of its panel, %s",
                       ss_study_path(study), category, panel);
    SS_TRY(read_sets(results, err));
    results->labels = ss_sets_labels(&results->sets, results->count);
    return results->labels ? SS_OK : ss_fail_memory(err);
}

void ss_category_results_close(ss_category_results *results)
{
    ss_sets_free(&results->sets);
    free(results->labels);
}

ss_status ss_category_results_read(const ss_category_results *results, const char *dataset,
                                   size_t width, double **values, ss_error *err)
{
    return ss_study_read_column(results->study, results->category, dataset, width, values, err);
}

ss_status ss_category_results_result(const ss_category_results *results, const char *algorithm,
                                     ss_result result, double **values, ss_error *err)
{
    if (!algorithm)
        return ss_panel_read(results->study, results->category, &results->panel, result, values,
                             err);
    return ss_result_means(results->study, results->category, algorithm, result, SIZE_MAX, values,
                           err);
}

ss_status ss_category_results_means(const ss_category_results *results, const char *algorithm,
                                    const uint8_t *labels, ss_group_means *means, ss_error *err)
{
    for (int measure = 0; measure < SS_MEASURE_COUNT; measure++) {
        double *values = NULL;
        SS_TRY(ss_category_results_result(results, algorithm, ss_measure_results[measure], &values,
                                          err));
        ss_tally groups[SS_MAX_GROUPS] = {0}, all = {0};
        ss_tally_groups(values, labels, results->count, groups);
        ss_tally_groups(values, NULL, results->count, &all);
        free(values);
        for (int group = 0; group < SS_MAX_GROUPS; group++)
            means->of[group][measure] = ss_tally_mean(&groups[group]);
        means->of_all[measure] = ss_tally_mean(&all);
    }
    return SS_OK;
}

ss_column ss_measure_column(int measure, const char *prefix, ss_name *name)
{
    ss_column column = ss_measure_columns[measure];
    snprintf(name->text, sizeof name->text, "%s%s", prefix, column.name);
    column.name = name->text;
    column.type = SS_COLUMN_REAL;
    return column;
}

void ss_table_add_measures(ss_table *table, const char *prefix, const char *group, bool data_only)
{
    for (int measure = 0; measure < SS_MEASURE_COUNT; measure++) {
        ss_name name;
        ss_column column = ss_measure_column(measure, prefix, &name);
        column.group = group;
        column.data_only = data_only;
        ss_table_add_column(table, column);
    }
}

void ss_table_put_measures(ss_table *table, const double measures[SS_MEASURE_COUNT])
{
    for (int measure = 0; measure < SS_MEASURE_COUNT; measure++)
        ss_table_put_real(table, measures[measure]);
}

ss_status ss_category_results_put_name(const ss_category_results *results, size_t row,
                                       ss_table *table, ss_error *err)
{
    const ss_dataset indices = {.name = "scenarios/index", .type = SS_INT64};
    int64_t index = 0;
    SS_TRY(ss_study_read(results->study, results->category, indices, row, 1, &index, err));
    ss_table_put_format(table, "%s/%" PRId64, results->category, index);
    return SS_OK;
}
