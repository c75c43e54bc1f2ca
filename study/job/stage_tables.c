#include "study/job/stage_tables.h"

#include "analyze/stats/kmeans.h"
#include "analyze/stats/statistics.h"
#include "core/base/array.h"
#include "core/text/table.h"
#include "study/stored/category_results.h"
#include "study/stored/witnesses.h"
#include "study/tables/analysis_table.h"

#include <stdio.h>
#include <stdlib.h>

static ss_status count_rows(ss_study *study, const char *category, ss_field field, ss_table *table,
                            ss_error *err)
{
    ss_dataset dataset;
    size_t rows = 0;
    SS_TRY(ss_study_describe(study, category, ss_fields[field].name, &dataset, &rows, err));
    ss_table_put_integer(table, (int64_t)rows);
    return SS_OK;
}

ss_status ss_contents_table(const ss_job *job, ss_table **table, ss_error *err)
{
    static const ss_column columns[] = {{.name = "category", .type = SS_COLUMN_TEXT},
                                        {.name = "scenarios", .type = SS_COLUMN_INTEGER},
                                        {.name = "agents", .type = SS_COLUMN_INTEGER},
                                        {.name = "obstacles", .type = SS_COLUMN_INTEGER}};
    static const ss_field counted[] = {SS_FIELD_INDEX, SS_FIELD_START, SS_FIELD_BOX};
    if (!table)
        return SS_OK;
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    ss_status status = SS_OK;
    for (size_t i = 0; i < job->part_count; i++) {
        ss_table_put_text(made, job->parts[i].name);
        for (size_t f = 0; f < SS_COUNT(counted) && status == SS_OK; f++)
            status = count_rows(job->study, job->parts[i].name, counted[f], made, err);
        if (status != SS_OK)
            break;
    }
    return ss_table_finish(made, status, table, err);
}

static const char *weights_origin(ss_study *study, const char *category)
{
    return ss_study_get_text(study, category, "complexity", "weights", NULL);
}

static void note_paper_weights(ss_study *study, const char *category, ss_table *table)
{
    if (strcmp(ss_study_get_text(study, category, "complexity", "weights_asked", ""), "fit") != 0)
        ss_table_add_note(table, "Complexity uses the paper's weights.");
    else if (ss_study_scenario_count(study, category) < SS_WEIGHT_MIN_ROWS)
        ss_table_add_note(table, "With under %d scenarios, complexity uses the paper's weights.",
                          SS_WEIGHT_MIN_ROWS);
    else
        ss_table_add_note(table,
                          "In %s under two features vary, so complexity uses the paper's weights.",
                          category);
}

static void note_weights(const ss_job *job, ss_table *table)
{
    for (size_t i = 0; i < job->part_count; i++) {
        const char *category = job->parts[i].name, *origin = weights_origin(job->study, category);
        if (!origin)
            continue;
        if (strcmp(origin, "paper") == 0)
            note_paper_weights(job->study, category, table);
        else if (strcmp(origin, "fitted") != 0)
            ss_table_add_note(table, "Complexity uses the given weights.");
        else if (ss_study_is_extract(job->study, category) && !job->options.weights)
            ss_table_add_note(table, "An extract keeps the weights fitted to its whole category.");
        else
            ss_table_add_note(table, "Complexity weights are fitted to each category.");
    }
}

static ss_status mean_of(ss_study *study, const char *category, const char *name, double *mean,
                         ss_error *err)
{
    enum { ROWS_AT_ONCE = 1024 };
    double values[ROWS_AT_ONCE], sum = 0;
    size_t rows = ss_study_scenario_count(study, category);
    for (size_t first = 0; first < rows; first += ROWS_AT_ONCE) {
        size_t count = rows - first < ROWS_AT_ONCE ? rows - first : ROWS_AT_ONCE;
        SS_TRY(
            ss_study_read(study, category, (ss_dataset){.name = name}, first, count, values, err));
        for (size_t i = 0; i < count; i++)
            sum += values[i];
    }
    *mean = rows ? sum / (double)rows : NAN;
    return SS_OK;
}

static ss_status put_weights(ss_study *study, const char *category, ss_table *table, ss_error *err)
{
    double mean = 0, weights[SS_FEATURE_COUNT];
    SS_TRY(mean_of(study, category, "complexity/score", &mean, err));
    SS_TRY(ss_study_read(study, category, (ss_dataset){.name = "complexity/weights"}, 0,
                         SS_FEATURE_COUNT, weights, err));
    ss_table_put_text(table, category);
    ss_table_put_real(table, mean);
    ss_table_put_text(table, weights_origin(study, category));
    for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
        ss_table_put_real(table, weights[f]);
    return SS_OK;
}

ss_status ss_weights_table(const ss_job *job, ss_table **table, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "category", .type = SS_COLUMN_TEXT},
        {.name = "mean_complexity", .type = SS_COLUMN_REAL, .decimals = 1, .heading = "mean"},
        {.name = "weights", .type = SS_COLUMN_TEXT}};
    if (!table)
        return SS_OK;
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
        ss_table_add_column(made, (ss_column){.name = ss_feature_names[f],
                                              .type = SS_COLUMN_REAL,
                                              .decimals = 2,
                                              .group = "weight of"});
    ss_status status = SS_OK;
    for (size_t i = 0; i < job->part_count && status == SS_OK; i++)
        status = put_weights(job->study, job->parts[i].name, made, err);
    note_weights(job, made);
    return ss_table_finish(made, status, table, err);
}

static ss_status put_timings(ss_study *study, const char *category, const char *algorithm,
                             ss_table *table, ss_error *err)
{
    ss_name name = ss_result_name(algorithm, "step_time");
    ss_dataset dataset;
    size_t clusters = 0;
    double seconds[SS_CLUSTER_COUNT];
    SS_TRY(ss_study_describe(study, category, name.text, &dataset, &clusters, err));
    SS_TRY(ss_study_read(study, category, dataset, 0, clusters, seconds, err));
    for (size_t k = 0; k < SS_CLUSTER_COUNT; k++)
        ss_table_put_real(table, k < clusters ? seconds[k] * 1e9 : NAN);
    return SS_OK;
}

static ss_status put_results(const ss_job *job, const char *category, const char *algorithm,
                             ss_table *table, ss_error *err)
{
    ss_table_put_text(table, category);
    ss_table_put_text(table, algorithm);
    for (size_t i = 0; i < SS_MEASURE_COUNT; i++) {
        double *values = NULL;
        ss_tally all = {0};
        SS_TRY(ss_result_means(job->study, category, algorithm, ss_measure_results[i], SIZE_MAX,
                               &values, err));
        ss_tally_groups(values, NULL, ss_study_scenario_count(job->study, category), &all);
        free(values);
        ss_table_put_real(table, ss_tally_mean(&all));
    }
    ss_note_repeats(job->study, category, algorithm, table);
    return job->options.timing ? put_timings(job->study, category, algorithm, table, err) : SS_OK;
}

ss_status ss_results_table(const ss_job *job, ss_table **table, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "category", .type = SS_COLUMN_TEXT},
        {.name = "algorithm", .type = SS_COLUMN_TEXT},
        {.name = "quality", .type = SS_COLUMN_REAL, .decimals = 3},
        {.name = "coverage", .type = SS_COLUMN_REAL, .decimals = 1, .percent = true},
        {.name = "collisions", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "clean",
         .type = SS_COLUMN_REAL,
         .decimals = 1,
         .percent = true,
         .appended = true}};
    if (!table)
        return SS_OK;
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    for (int k = 0; job->options.timing && k < SS_CLUSTER_COUNT; k++) {
        char name[32];
        int length = snprintf(name, sizeof name, "step_ns_%d", k);
        ss_table_add_column(made, (ss_column){.name = name,
                                              .type = SS_COLUMN_REAL,
                                              .heading = name + length - 1,
                                              .group = "ns a step, by cluster"});
    }
    ss_status status = SS_OK;
    for (size_t i = 0; i < job->part_count; i++)
        for (size_t a = 0; a < job->algorithms.count && status == SS_OK; a++)
            status = put_results(job, job->parts[i].name,
                                 ss_algorithm_name(job->algorithms.items[a]), made, err);
    if (ss_is_hard_set(job->study))
        ss_table_add_note(made, "'steerspace analyze %s' shows the leaderboard with these results.",
                          ss_study_path(job->study));
    return ss_table_finish(made, status, table, err);
}

ss_status ss_closing_table(const ss_job *job, ss_table **table, ss_error *err)
{
    if (!table || !ss_study_has(job->study, job->parts[0].name, "analysis"))
        return ss_contents_table(job, table, err);
    ss_table *made = NULL;
    SS_TRY(ss_analysis_summary(job->study, &made, err));
    note_weights(job, made);
    return ss_table_finish(made, SS_OK, table, err);
}
