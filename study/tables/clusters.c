/* The tables of each algorithm's results by cluster of complexity, or of a single feature. */
#include "analyze/stats/kmeans.h"
#include "analyze/stats/statistics.h"
#include "complexity/steerplex/features.h"
#include "core/base/array.h"
#include "study/stored/estimates.h"
#include "study/tables/analysis_table.h"

#include <stdlib.h>

_Static_assert((int)SS_CLUSTER_COUNT <= (int)SS_MAX_GROUPS, "each cluster needs a group");

static void begin_clusters(ss_table *table)
{
    static const ss_column first[] = {
        {.name = "category", .section = true},
        {.name = "by"},
        {.name = "algorithm"},
        {.name = "cluster", .type = SS_COLUMN_INTEGER},
        {.name = "scenarios", .type = SS_COLUMN_INTEGER},
        {.name = "least", .type = SS_COLUMN_REAL, .decimals = 1},
        {.name = "mean", .type = SS_COLUMN_REAL, .decimals = 1},
        {.name = "most", .type = SS_COLUMN_REAL, .decimals = 1},
    };
    ss_table_add_columns(table, first, SS_COUNT(first));
    ss_table_add_estimates(table, "", NULL, SS_SHOW_VALUE);
}

typedef struct clustering {
    const char *by;
    const uint8_t *labels;
    ss_tally values[SS_CLUSTER_COUNT];
} clustering;

static ss_status add_algorithm(const ss_category_results *results, const clustering *clusters,
                               const char *algorithm, ss_table *table, ss_error *err)
{
    ss_estimate means[SS_MAX_GROUPS][SS_MEASURE_COUNT];
    SS_TRY(ss_category_results_on_groups(results, algorithm, clusters->labels, means, err));
    for (int cluster = 0; cluster < SS_CLUSTER_COUNT; cluster++) {
        const ss_tally *values = &clusters->values[cluster];
        if (values->count == 0)
            continue;
        ss_table_put_text(table, results->category);
        ss_table_put_text(table, clusters->by);
        ss_table_put_text(table, algorithm ? algorithm : "panel");
        ss_table_put_integer(table, cluster);
        ss_table_put_integer(table, (int64_t)values->count);
        ss_table_put_real(table, values->least);
        ss_table_put_real(table, ss_tally_mean(values));
        ss_table_put_real(table, values->most);
        ss_table_put_estimates(table, means[cluster]);
    }
    return SS_OK;
}

static ss_status add_clustering(const ss_category_results *results, const char *by,
                                const double *values, const uint8_t *labels, ss_table *table,
                                ss_error *err)
{
    clustering clusters = {.by = by, .labels = labels};
    ss_tally_groups(values, labels, results->count, clusters.values);
    SS_TRY(add_algorithm(results, &clusters, NULL, table, err));
    for (size_t i = 0; i < ss_study_algorithm_count(results->study, results->category); i++) {
        const char *algorithm = ss_study_algorithm(results->study, results->category, i);
        SS_TRY(add_algorithm(results, &clusters, algorithm, table, err));
    }
    return SS_OK;
}

/* Clusters are read, not recomputed, because an extract's are those of the original study. */
static ss_status read_clusters(const ss_category_results *results, uint8_t *labels, ss_error *err)
{
    const ss_dataset dataset = {.name = "analysis/cluster", .type = SS_BYTE};
    SS_TRY(
        ss_study_read(results->study, results->category, dataset, 0, results->count, labels, err));
    for (size_t row = 0; row < results->count; row++)
        if (labels[row] >= SS_CLUSTER_COUNT)
            return ss_fail(err, SS_EINPUT, "%s: %s/%s: row %zu is not a cluster from 0 to %d",
                           ss_study_path(results->study), results->category, dataset.name, row,
                           SS_CLUSTER_COUNT - 1);
    return SS_OK;
}

static ss_status add_clusters(const ss_category_results *results, ss_table *table, ss_error *err)
{
    double *scores = NULL;
    SS_TRY(ss_category_results_read(results, "complexity/score", 0, &scores, err));
    uint8_t *labels = malloc(results->count + 1);
    ss_status status = labels ? read_clusters(results, labels, err) : ss_fail_memory(err);
    if (status == SS_OK)
        status = add_clustering(results, "complexity", scores, labels, table, err);
    free(labels);
    free(scores);
    return status;
}

static ss_status add_feature_clusters(const ss_category_results *results, ss_table *table,
                                      ss_error *err)
{
    double *features = NULL;
    SS_TRY(
        ss_category_results_read(results, "complexity/features", SS_FEATURE_COUNT, &features, err));
    double *values = calloc(results->count + 1, sizeof *values);
    uint8_t *labels = malloc(results->count + 1);
    ss_status status = values && labels ? SS_OK : ss_fail_memory(err);
    for (size_t f = 0; status == SS_OK && f < SS_FEATURE_COUNT; f++) {
        for (size_t row = 0; row < results->count; row++)
            values[row] = features[row * SS_FEATURE_COUNT + f];
        status = ss_kmeans_1d(values, results->count, SS_CLUSTER_COUNT, labels, err);
        if (status == SS_OK)
            status = add_clustering(results, ss_feature_names[f], values, labels, table, err);
    }
    free(labels);
    free(values);
    free(features);
    return status;
}

const ss_table_kind ss_clusters_table = {.name = "clusters",
                                         .needs_sets = true,
                                         .needs_complexity = true,
                                         .begin = begin_clusters,
                                         .add_rows = add_clusters};

const ss_table_kind ss_feature_clusters_table = {.name = "feature-clusters",
                                                 .needs_sets = true,
                                                 .needs_complexity = true,
                                                 .begin = begin_clusters,
                                                 .add_rows = add_feature_clusters};
