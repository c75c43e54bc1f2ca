/* The tables of correlations among the features, and between features and results. */
#include "analyze/stats/statistics.h"
#include "complexity/steerplex/features.h"
#include "core/base/array.h"
#include "study/tables/analysis_table.h"

#include <stdlib.h>

typedef struct ratings {
    double *features, *scores;
} ratings;

static ss_status read_ratings(const ss_category_results *results, ratings *rated, ss_error *err)
{
    SS_TRY(ss_category_results_read(results, "complexity/score", 0, &rated->scores, err));
    return ss_category_results_read(results, "complexity/features", SS_FEATURE_COUNT,
                                    &rated->features, err);
}

static void free_ratings(ratings *rated)
{
    free(rated->features);
    free(rated->scores);
}

static void add_rating_columns(ss_table *table)
{
    for (size_t f = 0; f <= SS_FEATURE_COUNT; f++) {
        const char *name = f < SS_FEATURE_COUNT ? ss_feature_names[f] : "complexity";
        ss_table_add_column(table,
                            (ss_column){.name = name, .type = SS_COLUMN_REAL, .decimals = 2});
    }
    ss_table_add_note(table, "Pearson's r. It is empty where one of the two does not vary.");
}

static void put_correlations(const ratings *rated, const double *values, size_t stride,
                             size_t count, ss_table *table)
{
    for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
        ss_table_put_real(
            table, ss_correlation(values, stride, rated->features + f, SS_FEATURE_COUNT, count));
    ss_table_put_real(table, ss_correlation(values, stride, rated->scores, 1, count));
}

static void begin_correlations(ss_table *table)
{
    static const ss_column first[] = {{.name = "category", .section = true}, {.name = "feature"}};
    ss_table_add_columns(table, first, SS_COUNT(first));
    add_rating_columns(table);
}

static ss_status add_correlations(const ss_category_results *results, ss_table *table,
                                  ss_error *err)
{
    ratings rated = {0};
    ss_status status = read_ratings(results, &rated, err);
    for (size_t f = 0; status == SS_OK && f < SS_FEATURE_COUNT; f++) {
        ss_table_put_text(table, results->category);
        ss_table_put_text(table, ss_feature_names[f]);
        put_correlations(&rated, rated.features + f, SS_FEATURE_COUNT, results->count, table);
    }
    free_ratings(&rated);
    return status;
}

const ss_table_kind ss_correlations_table = {.name = "correlations",
                                             .needs_complexity = true,
                                             .begin = begin_correlations,
                                             .add_rows = add_correlations};

static void begin_outcomes(ss_table *table)
{
    static const ss_column first[] = {
        {.name = "category", .section = true}, {.name = "algorithm"}, {.name = "outcome"}};
    ss_table_add_columns(table, first, SS_COUNT(first));
    add_rating_columns(table);
}

static ss_status add_algorithm(const ss_category_results *results, const ratings *rated,
                               const char *algorithm, ss_table *table, ss_error *err)
{
    /* A row for the clean share would move the released rows. */
    for (int measure = 0; measure < SS_MEASURE_CLEAN; measure++) {
        double *values = NULL;
        SS_TRY(ss_category_results_result(results, algorithm, ss_measure_results[measure], &values,
                                          err));
        ss_table_put_text(table, results->category);
        ss_table_put_text(table, algorithm ? algorithm : "panel");
        ss_table_put_text(table, ss_results[ss_measure_results[measure]].column.name);
        put_correlations(rated, values, 1, results->count, table);
        free(values);
    }
    return SS_OK;
}

static ss_status add_outcomes(const ss_category_results *results, ss_table *table, ss_error *err)
{
    ratings rated = {0};
    ss_status status = read_ratings(results, &rated, err);
    if (status == SS_OK)
        status = add_algorithm(results, &rated, NULL, table, err);
    size_t count = ss_study_algorithm_count(results->study, results->category);
    for (size_t i = 0; status == SS_OK && i < count; i++) {
        const char *algorithm = ss_study_algorithm(results->study, results->category, i);
        status = add_algorithm(results, &rated, algorithm, table, err);
    }
    free_ratings(&rated);
    return status;
}

const ss_table_kind ss_outcomes_table = {.name = "outcomes",
                                         .needs_sets = true,
                                         .needs_complexity = true,
                                         .begin = begin_outcomes,
                                         .add_rows = add_outcomes};
