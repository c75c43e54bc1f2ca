/* Written row by row, as a study's table may not fit in memory as an ss_table. */
#include "study/inspect/flat_table.h"

#include "core/base/array.h"
#include "core/motion/outcome.h"
#include "core/text/number.h"
#include "io/table/data.h"
#include "robot/model/measures.h"
#include "study/runs/kept.h"
#include "study/source/features.h"
#include "study/stored/category_results.h"

#include <stdlib.h>
#include <string.h>

/* A stored number for each scenario. */
typedef struct column {
    ss_name heading, dataset;
    size_t width, place; /* of the dataset (0 if it has one dimension), and in its row */
    double *values;      /* of the current category, or NULL; a dataset's first column owns them */
    const char
        *mean_of; /* NULL, or the algorithm whose mean of `result` over the repeats it holds */
    ss_result result;
} column;

typedef struct flat_table {
    ss_study *study;
    FILE *file;
    column *columns;
    size_t count, capacity;
    ss_category_results results; /* of the current category */
    ss_error *err;
} flat_table;

static ss_status add_column(flat_table *table, const char *heading, const char *dataset,
                            size_t width, size_t place)
{
    for (size_t i = 0; i < table->count; i++)
        if (table->columns[i].place == place &&
            strcmp(table->columns[i].dataset.text, dataset) == 0)
            return SS_OK;
    if (!SS_RESERVE(table->columns, table->capacity, table->count + 1))
        return ss_fail_memory(table->err);
    column *added = &table->columns[table->count++];
    *added = (column){.width = width, .place = place};
    snprintf(added->heading.text, sizeof added->heading.text, "%s", heading);
    snprintf(added->dataset.text, sizeof added->dataset.text, "%s", dataset);
    return SS_OK;
}

static ss_status add_results(flat_table *table, const char *algorithm, const ss_result *results,
                             size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *result = ss_results[results[i]].column.name;
        ss_name heading, dataset = ss_result_name(algorithm, result);
        snprintf(heading.text, sizeof heading.text, "%s_%s", algorithm, result);
        SS_TRY(add_column(table, heading.text, dataset.text, 0, 0));
    }
    return SS_OK;
}

static ss_status add_mean(flat_table *table, const char *algorithm, ss_result result,
                          const char *name)
{
    size_t place = table->count;
    ss_name heading;
    snprintf(heading.text, sizeof heading.text, "%s_%s", algorithm, name);
    SS_TRY(add_column(table, heading.text, ss_repeat_result_name(algorithm, result).text, 0, 0));
    if (table->count > place) {
        table->columns[place].mean_of = algorithm;
        table->columns[place].result = result;
    }
    return SS_OK;
}

/* These follow the first columns of all the algorithms, which keep the places of release 1.0. */
static ss_status add_later_results(flat_table *table, const char *category, const char *algorithm)
{
    static const ss_result results[] = {SS_RESULT_CLEAN, SS_RESULT_DEEPEST};
    SS_TRY(add_results(table, algorithm, results, SS_COUNT(results)));
    if (ss_study_repeat_count(table->study, category, algorithm) == 1)
        return SS_OK;
    SS_TRY(add_mean(table, algorithm, SS_RESULT_QUALITY, "mean_quality"));
    return add_mean(table, algorithm, SS_RESULT_CLEAN, "clean_share");
}

/* Only robots with kept runs: a hard set's ten built-in ones would add ninety columns. */
static ss_status add_robots(flat_table *table, const char *category)
{
    ss_kept_robot robot;
    for (size_t i = 0; ss_kept_robot_at(table->study, category, i, &robot); i++)
        for (size_t m = 0; m < SS_ROBOT_MEASURES; m++) {
            const char *measure = ss_robot_measures[m].column.name;
            ss_name heading;
            snprintf(heading.text, sizeof heading.text, "%.300s_%s", robot.name.text, measure);
            SS_TRY(
                add_column(table, heading.text, ss_kept_robot_dataset(&robot, measure).text, 0, 0));
        }
    return SS_OK;
}

static ss_status choose_columns(flat_table *table)
{
    static const char *const ratings[][2] = {{"complexity", "complexity/score"},
                                             {"predicted", "complexity/predicted"},
                                             {"cluster", "analysis/cluster"},
                                             {"panel_quality", "analysis/quality"}};
    static const ss_result results[] = {SS_RESULT_QUALITY, SS_RESULT_SOLVED, SS_RESULT_COLLISIONS,
                                        SS_RESULT_ARRIVED, SS_RESULT_PATH_RATIO};
    for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
        SS_TRY(add_column(table, ss_feature_names[f], "complexity/features", SS_FEATURE_COUNT, f));
    for (size_t i = 0; i < SS_COUNT(ratings); i++)
        SS_TRY(add_column(table, ratings[i][0], ratings[i][1], 0, 0));
    const char *category, *algorithm;
    for (size_t c = 0; (category = ss_study_category(table->study, c)); c++)
        for (size_t a = 0; (algorithm = ss_study_result(table->study, category, a)); a++)
            SS_TRY(add_results(table, algorithm, results, SS_COUNT(results)));
    for (size_t c = 0; (category = ss_study_category(table->study, c)); c++)
        for (size_t a = 0; (algorithm = ss_study_result(table->study, category, a)); a++)
            SS_TRY(add_later_results(table, category, algorithm));
    for (size_t c = 0; (category = ss_study_category(table->study, c)); c++)
        SS_TRY(add_robots(table, category));
    return SS_OK;
}

static void leave_category(flat_table *table)
{
    for (column *each = table->columns; each < table->columns + table->count; each++) {
        if (each->place == 0)
            free(each->values);
        each->values = NULL;
    }
    ss_category_results_close(&table->results);
}

static ss_status enter_category(flat_table *table, const char *category)
{
    leave_category(table);
    SS_TRY(ss_category_results_open(table->study, category, &table->results, table->err));
    for (column *each = table->columns; each < table->columns + table->count; each++) {
        if (each->place > 0)
            each->values = each[-1].values;
        else if (!ss_study_has(table->study, category, each->dataset.text))
            continue;
        else if (each->mean_of)
            SS_TRY(ss_category_results_result(&table->results, each->mean_of, each->result,
                                              &each->values, table->err));
        else
            SS_TRY(ss_category_results_read(&table->results, each->dataset.text, each->width,
                                            &each->values, table->err));
    }
    return SS_OK;
}

static void put_text(FILE *file, const char *text)
{
    fputc(',', file);
    if (text)
        ss_csv_write_text(file, text);
}

static void put_row(const flat_table *table, const char *name, const ss_scenario *scenario,
                    size_t row)
{
    FILE *file = table->file;
    const ss_category_results *results = &table->results;
    ss_csv_write_text(file, name);
    put_text(file, results->category);
    fprintf(file, ",%lld", (long long)scenario->index);
    put_text(file, scenario->source);
    fprintf(file, ",%zu,%zu", scenario->agent_count, scenario->map->obstacle_count);
    bool has_sets = results->sets.count[SS_SET_FAILURE] || results->sets.count[SS_SET_CHALLENGE];
    put_text(file, has_sets ? ss_set_names[results->labels[row]] : NULL);
    for (const column *each = table->columns; each < table->columns + table->count; each++) {
        char text[SS_NUMBER_BYTES] = "";
        if (each->values)
            ss_format_exact(text,
                            each->values[row * (each->width ? each->width : 1) + each->place]);
        fputc(',', file);
        fputs(text, file);
    }
    fputc('\n', file);
}

static ss_status put_rows(flat_table *table, ss_source *source, const ss_observer *observer)
{
    SS_TRY(choose_columns(table));
    fputs("scenario,category,index,source,agents,obstacles,set", table->file);
    for (size_t i = 0; i < table->count; i++)
        put_text(table->file, table->columns[i].heading.text);
    fputc('\n', table->file);
    const char *category = NULL;
    for (size_t done = 0;;) {
        ss_source_block block;
        SS_TRY(ss_source_next(source, &block, table->err));
        if (block.count == 0)
            return SS_OK;
        if (block.category != category)
            SS_TRY(enter_category(table, category = block.category));
        for (size_t i = 0; i < block.count; i++)
            put_row(table, ss_source_name(source, &block, i).text, block.scenarios[i],
                    block.rows[i]);
        done += block.count;
        SS_TRY(ss_progress(observer, "tabulating", done, ss_source_count(source), table->err));
    }
}

ss_status ss_flat_table_write(ss_source *source, FILE *file, const ss_observer *observer,
                              ss_error *err)
{
    flat_table table = {.study = ss_source_study(source), .file = file, .err = err};
    ss_status status = put_rows(&table, source, observer);
    leave_category(&table);
    free(table.columns);
    return status;
}
