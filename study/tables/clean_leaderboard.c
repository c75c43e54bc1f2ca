/* The table that ranks the algorithms by their share of clean runs (docs/leaderboard.md). */
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"
#include "study/tables/analysis_table.h"
#include "study/tables/leaderboard.h"

#include <stdlib.h>

enum { CLEAN, STUCK, COLLIDING, QUALITY, REGRET, MEASURES };

static const ss_leaderboard_measure measures[MEASURES] = {
    {{"clean", .decimals = 1, .percent = true, .heading = "share", .group = "clean"},
     SS_DOMAIN_REPEATED,
     SS_SHOW_INTERVAL},
    {{"stuck", .decimals = 1, .percent = true, .group = "not clean"},
     SS_DOMAIN_REPEATED,
     SS_SHOW_VALUE},
    {{"colliding", .decimals = 1, .percent = true, .group = "not clean"},
     SS_DOMAIN_REPEATED,
     SS_SHOW_VALUE},
    {{"quality", .decimals = 3}, SS_DOMAIN_UNIT, SS_SHOW_VALUE},
    {{"regret", .decimals = 3}, SS_DOMAIN_SIGNED, SS_SHOW_VALUE}};

typedef struct category_data {
    ss_study *study;
    const char *name;
    size_t count;
    double *witness_quality; /* NULL without witnesses */
    int64_t *agent_offsets;  /* [count + 1] */
} category_data;

/* The witness planner sees every agent's plan, so it is no rival to the others. */
static bool is_bound(const category_data *data, const char *algorithm)
{
    return (strcmp(algorithm, "joint") == 0 ||
            strncmp(algorithm, "joint:", strlen("joint:")) == 0) &&
           !ss_is_namesake(data->study, data->name, algorithm);
}

/* Leaves the two shares unknown if the arrivals are not stored for every repeat. */
static ss_status split_failures(const category_data *data, ss_leaderboard_results *results,
                                ss_error *err)
{
    double *arrived = NULL, **values = results->values;
    size_t repeats = 0;
    SS_TRY(ss_result_read(data->study, data->name, results->algorithm, SS_RESULT_ARRIVED, &arrived,
                          &repeats, err));
    ss_status status = SS_OK;
    if (repeats == results->repeats) {
        values[STUCK] = calloc(data->count, sizeof(double));
        values[COLLIDING] = calloc(data->count, sizeof(double));
        status = values[STUCK] && values[COLLIDING] ? SS_OK : ss_fail_memory(err);
    }
    for (size_t row = 0; values[STUCK] && values[COLLIDING] && row < data->count; row++) {
        double agents = (double)data->agent_offsets[row + 1] - (double)data->agent_offsets[row],
               stuck = 0;
        for (size_t k = 0; k < repeats; k++)
            stuck += arrived[row * repeats + k] < agents;
        double clean = round(values[CLEAN][row] * (double)repeats);
        values[STUCK][row] = stuck / (double)repeats;
        values[COLLIDING][row] = ss_max((double)repeats - clean - stuck, 0) / (double)repeats;
    }
    free(arrived);
    return status;
}

static ss_status measure_algorithm(const category_data *data, ss_leaderboard_results *results,
                                   ss_error *err)
{
    double **values = results->values;
    SS_TRY(ss_result_means(data->study, data->name, results->algorithm, SS_RESULT_CLEAN, SIZE_MAX,
                           &values[CLEAN], err));
    SS_TRY(ss_result_means(data->study, data->name, results->algorithm, SS_RESULT_QUALITY, SIZE_MAX,
                           &values[QUALITY], err));
    if (data->witness_quality && !(values[REGRET] = calloc(data->count, sizeof(double))))
        return ss_fail_memory(err);
    for (size_t row = 0; data->witness_quality && row < data->count; row++)
        values[REGRET][row] = data->witness_quality[row] - values[QUALITY][row];
    return split_failures(data, results, err);
}

static ss_status add_algorithm(const category_data *data, const char *algorithm,
                               ss_leaderboard *board, ss_error *err)
{
    ss_leaderboard_results results = {
        data->name, algorithm, is_bound(data, algorithm), data->count,
        .repeats = ss_study_repeat_count(data->study, data->name, algorithm)};
    ss_status status = measure_algorithm(data, &results, err);
    if (status == SS_OK)
        status = ss_leaderboard_add(board, &results, err);
    for (size_t m = 0; m < MEASURES; m++)
        free(results.values[m]);
    return status;
}

/* A witness is clean by its definition, which `verify` checks. */
static ss_status add_witness(const category_data *data, ss_leaderboard *board, ss_error *err)
{
    double *zeros = calloc(2 * data->count, sizeof *zeros);
    if (!zeros)
        return ss_fail_memory(err);
    double *ones = zeros + data->count;
    for (size_t row = 0; row < data->count; row++)
        ones[row] = 1;
    const ss_leaderboard_results results = {
        data->name,  "witness", true,
        data->count, 1,         {ones, zeros, zeros, data->witness_quality, zeros}};
    ss_status status = ss_leaderboard_add(board, &results, err);
    free(zeros);
    return status;
}

static ss_status add_category(category_data *data, ss_leaderboard *board, ss_table *table,
                              ss_error *err)
{
    if (!(data->agent_offsets = calloc(data->count + 1, sizeof *data->agent_offsets)))
        return ss_fail_memory(err);
    SS_TRY(ss_study_read(data->study, data->name, ss_fields[SS_FIELD_AGENT_END], 0, data->count + 1,
                         data->agent_offsets, err));
    if (ss_has_witnesses(data->study, data->name)) {
        SS_TRY(ss_study_read_column(data->study, data->name, ss_witness_qualities.name, 0,
                                    &data->witness_quality, err));
        SS_TRY(add_witness(data, board, err));
    }
    const char *algorithm;
    for (size_t i = 0; (algorithm = ss_study_algorithm(data->study, data->name, i)); i++) {
        ss_note_repeats(data->study, data->name, algorithm, table);
        if (ss_has_result(data->study, data->name, algorithm, SS_RESULT_CLEAN))
            SS_TRY(add_algorithm(data, algorithm, board, err));
    }
    return SS_OK;
}

bool ss_has_clean_results(ss_study *study)
{
    bool has_any = false;
    const char *category, *algorithm;
    for (size_t c = 0; (category = ss_study_category(study, c)); c++)
        for (size_t a = 0; (algorithm = ss_study_algorithm(study, category, a)); a++) {
            if (!ss_has_result(study, category, algorithm, SS_RESULT_CLEAN))
                return false;
            has_any |= ss_study_scenario_count(study, category) > 0;
        }
    return has_any;
}

static void add_notes(ss_study *study, ss_table *table)
{
    ss_table_add_note(table,
                      "In a clean run all agents arrive, and no overlap is deeper than 2 cm.");
    ss_table_add_note(
        table, "Stuck: some agent never arrives. Colliding: all arrive, but the run is not clean.");
    if (ss_is_hard_set(study))
        ss_table_add_note(table, "The witness is a stored run, planned for all agents together. "
                                 "Regret is its quality minus the algorithm's.");
    if (ss_is_hard_set(study))
        ss_table_add_note(table,
                          "A hard set flatters any algorithm that took no part in choosing it.");
    ss_table_add_note(
        table, "Intervals hold 95%%; 'steerspace compare --measure clean' tests a difference.");
}

static ss_status fill(ss_study *study, const bool *wanted, ss_table *table, ss_error *err)
{
    ss_leaderboard board = {.measures = measures, .measure_count = MEASURES};
    ss_status status = SS_OK;
    const char *name, *path = ss_study_path(study);
    add_notes(study, table);
    for (size_t i = 0; status == SS_OK && (name = ss_study_category(study, i)); i++) {
        category_data data = {study, name, .count = ss_study_scenario_count(study, name)};
        if (wanted[i] && data.count > 0)
            status = add_category(&data, &board, table, err);
        free(data.witness_quality);
        free(data.agent_offsets);
    }
    if (status == SS_OK && board.row_count == 0)
        status = ss_fail(err, SS_EINPUT,
                         "%s has no results that say which runs were clean; run 'steerspace "
                         "simulate %s' first, with --force to replace those of release 1.0",
                         path, path);
    ss_leaderboard_tabulate(&board, table);
    ss_leaderboard_free(&board);
    return status;
}

const ss_table_kind ss_leaderboard_table = {.name = "leaderboard", .fill = fill};
