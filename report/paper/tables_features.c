/* SteerPlex's Tables 1 to 5, for one category. */
#include "analyze/stats/statistics.h"
#include "complexity/steerplex/weights.h"
#include "report/latex/selection.h"
#include "report/paper/paper.h"
#include "study/stored/columns.h"
#include "study/tables/performance.h"

#include <stdlib.h>
#include <string.h>

enum { N = SS_FEATURE_COUNT };

typedef struct rated_category {
    ss_paper_writer *writer;
    const char *category;
    size_t count;
    double *features;
    bool has_components; /* false if no feature varies, and in an extract */
    double eigenvalues[N], vectors[N * N];
} rated_category;

static ss_table *begin_table(const rated_category *r, const char *title)
{
    ss_table *table = ss_table_create(NULL, 0);
    ss_table_set_title(table, "%s (%s)", title, r->category);
    return table;
}

static void add_feature_columns(ss_table *table)
{
    for (size_t f = 0; f < N; f++)
        ss_table_add_column(table, (ss_column){ss_feature_names[f], SS_COLUMN_REAL, .decimals = 2});
}

static void add_component_columns(ss_table *table, const char *stem, const char *symbol,
                                  int decimals)
{
    for (int i = 1; i <= SS_WEIGHT_COMPONENTS; i++) {
        char name[32], heading[32];
        snprintf(name, sizeof name, "%s%d", stem, i);
        snprintf(heading, sizeof heading, "$%s_%d$", symbol, i);
        ss_table_add_column(table, (ss_column){name, SS_COLUMN_REAL, decimals, .heading = heading});
    }
}

static ss_status put_performance(const rated_category *r, const char *algorithm, ss_table *table,
                                 ss_error *err)
{
    double *speeds = NULL;
    SS_TRY(ss_performance_read(r->writer->study, r->category, algorithm, &speeds, err));
    if (!speeds)
        return SS_OK;
    ss_table_put_text(table, algorithm);
    ss_table_put_text(table, "performance");
    for (size_t f = 0; f < N; f++)
        ss_table_put_real(table, ss_correlation(speeds, 1, r->features + f, N, r->count));
    ss_table_add_note(table, "Performance is agent steps a CPU second, timed by complexity "
                             "cluster and not by scenario, which overstates r.");
    free(speeds);
    return SS_OK;
}

static ss_status write_outcomes(const rated_category *r, ss_error *err)
{
    const ss_table *source = r->writer->tables[SS_PAPER_OUTCOMES];
    ss_row_span rows = ss_rows_of(source, r->category);
    if (rows.first == rows.end)
        return SS_OK;
    ss_table *table = begin_table(r, "How each feature correlates with each algorithm's results");
    ss_table_add_column(table, (ss_column){"algorithm", .section = true});
    ss_table_add_column(table, (ss_column){"outcome", .heading = ""});
    add_feature_columns(table);
    ss_table_add_note(table, "Pearson's r; a dash where one of the two does not vary.");
    /* The panel's rows come first, followed by as many rows for each algorithm. */
    size_t algorithms = ss_study_algorithm_count(r->writer->study, r->category);
    size_t each = (rows.end - rows.first) / (algorithms + 1);
    ss_status status = SS_OK;
    for (size_t a = 0; status == SS_OK && a < algorithms; a++) {
        size_t first = rows.first + (a + 1) * each;
        ss_select_rows(table, source, (ss_row_span){first, first + each});
        status =
            put_performance(r, ss_study_algorithm(r->writer->study, r->category, a), table, err);
    }
    return ss_paper_save_table(r->writer, "outcomes", table, status, err);
}

static ss_status write_correlations(const rated_category *r, ss_error *err)
{
    const ss_table *source = r->writer->tables[SS_PAPER_CORRELATIONS];
    ss_table *table = begin_table(r, "How the features correlate with each other");
    ss_table_add_column(table, (ss_column){"feature", .heading = ""});
    add_feature_columns(table);
    ss_table_add_note(table, "Pearson's r; a dash where a feature does not vary.");
    ss_select_rows(table, source, ss_rows_of(source, r->category));
    return ss_paper_save_table(r->writer, "correlations", table, SS_OK, err);
}

/* An eigenvector's sign is arbitrary, so its largest entry is made positive. */
static double entry_of(const rated_category *r, size_t component, size_t feature)
{
    const double *vector = r->vectors + component * N;
    size_t largest = 0;
    for (size_t f = 1; f < N; f++)
        largest = fabs(vector[f]) > fabs(vector[largest]) ? f : largest;
    if (r->eigenvalues[component] < 1e-14) /* then the vector is arbitrary */
        return NAN;
    return vector[largest] < 0 ? 0 - vector[feature] : vector[feature];
}

static ss_status write_components(const rated_category *r, ss_error *err)
{
    ss_table *table = begin_table(r, "Each feature's part in the first six principal components");
    ss_table_add_column(table, (ss_column){"feature", .heading = ""});
    add_component_columns(table, "u", "\\mathbf{u}", 2);
    for (size_t f = 0; r->has_components && f < N; f++) {
        ss_table_put_text(table, ss_feature_names[f]);
        for (size_t i = 0; i < SS_WEIGHT_COMPONENTS; i++)
            ss_table_put_real(table, entry_of(r, i, f));
    }
    return ss_paper_save_table(r->writer, "components", table, SS_OK, err);
}

static ss_status write_eigenvalues(const rated_category *r, const double stored[N], ss_error *err)
{
    /* If no feature varies, the study stores SteerPlex's eigenvalues, which are not shown. */
    if (stored[0] == ss_weights_paper().eigenvalue[0])
        return SS_OK;
    ss_table *table = begin_table(r, "Each principal component's share of the variance");
    add_component_columns(table, "lambda", "\\lambda", 4);
    for (size_t i = 0; i < SS_WEIGHT_COMPONENTS; i++)
        ss_table_put_real(table, stored[i]);
    return ss_paper_save_table(r->writer, "eigenvalues", table, SS_OK, err);
}

static void put_row(ss_table *table, const char *name, const double values[N], double divisor)
{
    ss_table_put_text(table, name);
    for (size_t f = 0; f < N; f++)
        ss_table_put_real(table, values[f] / divisor);
}

static ss_status write_weights(const rated_category *r, const double weights[N], ss_error *err)
{
    double influence[N];
    const char *origin =
        ss_study_get_text(r->writer->study, r->category, "complexity", "weights", "given");
    ss_table *table = begin_table(r, "The features' weights in the complexity score");
    ss_table_add_column(table, (ss_column){"step", .heading = ""});
    add_feature_columns(table);
    if (strcmp(origin, "fitted") != 0) {
        ss_table_add_note(table, "The weights are %s, not fitted.",
                          strcmp(origin, "paper") == 0 ? "SteerPlex's" : "given");
    } else if (r->has_components) {
        double total = ss_feature_influence(r->eigenvalues, r->vectors, influence);
        put_row(table, "influence", influence, 1);
        put_row(table, "normalised", influence, total);
    }
    put_row(table, "weight", weights, 1);
    return ss_paper_save_table(r->writer, "weights", table, SS_OK, err);
}

static ss_status write_tables(rated_category *r, ss_error *err)
{
    ss_study *study = r->writer->study;
    SS_TRY(ss_stored_read(study, r->category, SS_STORED_FEATURES, &r->features, err));
    ss_feature_moments moments = {0};
    ss_feature_moments_add(&moments, r->features, r->count);
    double total = 0;
    for (size_t f = 0; f < N; f++)
        total += moments.scatter[f][f];
    r->has_components = total > 0 && isfinite(total) && !ss_study_is_extract(study, r->category);
    if (r->has_components)
        SS_TRY(ss_principal_components(&moments, total, r->eigenvalues, r->vectors, err));
    SS_TRY(write_outcomes(r, err));
    SS_TRY(write_correlations(r, err));
    SS_TRY(write_components(r, err));
    double weights[N], eigenvalues[N];
    SS_TRY(ss_stored_weighting(study, r->category, weights, eigenvalues, err));
    SS_TRY(write_eigenvalues(r, eigenvalues, err));
    return write_weights(r, weights, err);
}

ss_status ss_paper_feature_tables(ss_paper_writer *writer, ss_error *err)
{
    const char *category = writer->scope.categories[0];
    rated_category r = {.writer = writer,
                        .category = category,
                        .count = ss_study_scenario_count(writer->study, category)};
    ss_status status = write_tables(&r, err);
    free(r.features);
    return status;
}
