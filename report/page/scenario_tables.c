#include "report/page/scenario_tables.h"

#include "core/base/array.h"
#include "report/page/packet.h"
#include "study/stored/witnesses.h"

#include <stdlib.h>

enum {
    BINS = 60,
    MOST_POINTS = 10000, /* MOST_ limits are for a category, STUDY_ limits for the whole study */
    STUDY_POINTS = 150000,
    MOST_LISTED = 1000,
    STUDY_LISTED = 15000,
    LEAST_LISTED = 100 /* applies if the two sets are smaller, or absent */
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The rows that a category may have: at most `most`, and an equal share of the study's limit. */
static size_t row_limit(const ss_page_category *data, size_t most, size_t of_study)
{
    size_t part = of_study / ss_study_category_count(data->results.study);
    return smaller(smaller(most, part > 0 ? part : 1), data->results.count);
}

ss_status ss_page_tables_histogram(const ss_page_category *data, ss_table *table, ss_error *err)
{
    (void)err;
    ss_page_add_column(table, "from", 6);
    ss_page_add_column(table, "to", 6);
    for (int set = 0; set < SS_SET_COUNT; set++)
        ss_page_add_column(table, ss_set_names[set], 0);
    const ss_category_results *results = &data->results;
    if (!data->quality || results->count == 0)
        return SS_OK;
    /* Round the histogram's ends outward to multiples of 0.05. */
    double high = ss_max(ceil(20 * data->quality[data->order[results->count - 1]]), 1) / 20;
    double low = ss_min(floor(20 * data->quality[data->order[0]]) / 20, high - 0.05);
    double width = (high - low) / BINS;
    int64_t counts[BINS][SS_SET_COUNT] = {0};
    for (size_t row = 0; row < results->count; row++) {
        size_t bin = (size_t)ss_clamp((data->quality[row] - low) / width, 0, BINS - 1);
        counts[bin][results->labels[row]]++;
    }
    for (int bin = 0; bin < BINS; bin++) {
        ss_table_put_real(table, low + bin * width);
        ss_table_put_real(table, low + (bin + 1) * width);
        for (int set = 0; set < SS_SET_COUNT; set++)
            ss_table_put_integer(table, counts[bin][set]);
    }
    return SS_OK;
}

static void add_point_columns(ss_table *table)
{
    ss_page_add_column(table, "set", 0);
    ss_page_add_column(table, "quality", 3);
    ss_page_add_column(table, "complexity", 1);
    ss_page_add_column(table, "predicted", 3);
    ss_page_add_column(table, "pc1", 2);
    ss_page_add_column(table, "pc2", 2);
}

static void put_point(const ss_page_category *data, size_t row, ss_table *table)
{
    const double *columns[] = {data->quality, data->complexity, data->predicted};
    ss_table_put_integer(table, data->results.labels[row]);
    for (size_t i = 0; i < SS_COUNT(columns); i++)
        ss_table_put_real(table, columns[i] ? columns[i][row] : NAN);
    for (size_t component = 0; component < 2; component++)
        if (data->projection.share[0] > 0)
            ss_table_put_real(table, ss_project(&data->projection, component,
                                                data->features + row * SS_FEATURE_COUNT));
        else
            ss_table_put_empty(table);
}

/* Sampling evenly in order of quality keeps the share of each set, and compresses well. */
ss_status ss_page_tables_points(const ss_page_category *data, ss_table *table, ss_error *err)
{
    (void)err;
    add_point_columns(table);
    size_t points = row_limit(data, MOST_POINTS, STUDY_POINTS);
    for (size_t i = 0; i < points; i++)
        put_point(data, data->order[i * data->results.count / points], table);
    return SS_OK;
}

/* The listed scenarios, and the results of each. */
typedef struct listing {
    size_t *rows, count;
    double *results; /* [count][width] */
    size_t width;
} listing;

static bool is_typical(const ss_page_category *data, size_t row)
{
    size_t family = data->family[row];
    return family != SS_NO_FAMILY && data->families.items[family].typical == row;
}

static ss_status add_results(const ss_page_category *data, listing *list, ss_table *table,
                             ss_error *err)
{
    const ss_category_results *results = &data->results;
    for (size_t column = 0; column < list->width; column++) {
        size_t measure = column % SS_MEASURE_COUNT;
        const char *algorithm =
            ss_study_algorithm(results->study, results->category, column / SS_MEASURE_COUNT);
        ss_name name;
        snprintf(name.text, sizeof name.text, "%s:%s",
                 ss_results[ss_measure_results[measure]].column.name, algorithm);
        ss_table_add_column(table, (ss_column){.name = name.text,
                                               .type = SS_COLUMN_REAL,
                                               .decimals = measure == SS_MEASURE_QUALITY ? 3 : 2});
        double *values = NULL;
        SS_TRY(ss_category_results_result(results, algorithm, ss_measure_results[measure], &values,
                                          err));
        for (size_t i = 0; i < list->count; i++)
            list->results[i * list->width + column] = values[list->rows[i]];
        free(values);
    }
    return SS_OK;
}

static ss_status put_identity(const ss_page_category *data, size_t row, const int64_t *offsets,
                              ss_table *table, ss_error *err)
{
    const ss_category_results *results = &data->results;
    const ss_dataset sources = {.name = "scenarios/source", .type = SS_TEXT};
    char source[SS_TEXT_BYTES + 1] = "";
    if (ss_study_has(results->study, results->category, sources.name))
        SS_TRY(ss_study_read(results->study, results->category, sources, row, 1, source, err));
    ss_table_put_text(table, *source ? source : NULL);
    ss_table_put_integer(table, (int64_t)row);
    ss_table_put_integer(table, (int64_t)data->index[row]);
    ss_table_put_integer(table, (int64_t)((uint64_t)offsets[row + 1] - (uint64_t)offsets[row]));
    ss_table_put_integer(table, is_typical(data, row));
    if (data->family[row] == SS_NO_FAMILY)
        ss_table_put_empty(table);
    else
        ss_table_put_integer(table, data->family[row]);
    return SS_OK;
}

static ss_status put_listed(const ss_page_category *data, listing *list, int64_t *offsets,
                            ss_table *table, ss_error *err)
{
    static const char *const identity[] = {"row", "index", "agents", "typical", "family"};
    const ss_category_results *results = &data->results;
    const ss_dataset agents = {.name = "scenarios/agent_offset", .type = SS_INT64};
    SS_TRY(ss_study_read(results->study, results->category, agents, 0, results->count + 1, offsets,
                         err));
    ss_table_add_column(table, (ss_column){.name = "source"});
    for (size_t i = 0; i < SS_COUNT(identity); i++)
        ss_page_add_column(table, identity[i], 0);
    add_point_columns(table);
    SS_TRY(add_results(data, list, table, err));
    for (size_t i = 0; i < list->count; i++) {
        SS_TRY(put_identity(data, list->rows[i], offsets, table, err));
        put_point(data, list->rows[i], table);
        for (size_t column = 0; column < list->width; column++)
            ss_table_put_real(table, list->results[i * list->width + column]);
    }
    return SS_OK;
}

ss_status ss_page_tables_hardest(const ss_page_category *data, ss_table *table, ss_error *err)
{
    const ss_category_results *results = &data->results;
    size_t in_sets = results->sets.count[SS_SET_FAILURE] + results->sets.count[SS_SET_CHALLENGE];
    if (ss_has_witnesses(results->study, results->category))
        in_sets = results->count;
    size_t wanted = smaller(in_sets > LEAST_LISTED ? in_sets : LEAST_LISTED, MOST_LISTED);
    size_t hardest = row_limit(data, wanted, STUDY_LISTED), room = hardest + SS_MAX_FAMILIES;
    size_t width = ss_study_algorithm_count(results->study, results->category) * SS_MEASURE_COUNT;
    listing list = {.rows = calloc(room, sizeof(size_t)),
                    .results = calloc(room * width + 1, sizeof(double)),
                    .width = width};
    int64_t *offsets = calloc(results->count + 1, sizeof *offsets);
    ss_status status = list.rows && list.results && offsets ? SS_OK : ss_fail_memory(err);
    for (size_t i = 0; status == SS_OK && i < results->count; i++)
        if (i < hardest || is_typical(data, data->order[i]))
            list.rows[list.count++] = data->order[i];
    if (status == SS_OK)
        status = put_listed(data, &list, offsets, table, err);
    free(offsets);
    free(list.results);
    free(list.rows);
    return status;
}
