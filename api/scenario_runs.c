/* Rating a scenario in memory, and simulating or scoring a run of it. */
#include "api/scenario_call.h"
#include "core/base/array.h"
#include "io/trajectory/format.h"
#include "robot/env/robot.h"
#include "study/parallel/dispatch.h"
#include "study/parallel/policy.h"
#include "study/score/scoring.h"
#include "study/source/model_file.h"
#include "study/source/rating.h"

#include <pthread.h>
#include <stdlib.h>

/* What a call owns. */
typedef struct scenario_job {
    ss_scenario_options options;
    const ss_observer *observer;
    ss_scenario *planned;
    ss_model *model;
    ss_predictor predictor;
    ss_algorithm_list algorithms;
    ss_trajectory trajectory;
    ss_rows rows;
    ss_recorded_runs runs;
} scenario_job;

static ss_status begin(scenario_job *job, const ss_scenario *scenario,
                       const ss_scenario_options *options, ss_error *err)
{
    SS_TRY(ss_scenario_take_options(&job->options, options, err));
    SS_TRY(ss_scenario_need_agent(scenario, err));
    return ss_scenario_plan_copy(scenario, job->observer, &job->planned, err);
}

static ss_status end(scenario_job *job, ss_status status)
{
    ss_recorded_runs_free(&job->runs);
    ss_rows_close(&job->rows);
    ss_trajectory_free(&job->trajectory);
    ss_algorithms_free(&job->algorithms);
    ss_predictor_free(&job->predictor);
    free(job->model);
    ss_scenario_free(job->planned);
    return status;
}

/* An editor rates after every change, and parsing the model takes longer than rating. */
static ss_model *built_in_model;

static void read_built_in_model(void)
{
    if (ss_model_read(NULL, &built_in_model, NULL) != SS_OK)
        built_in_model = NULL;
}

static ss_status rate(scenario_job *job, ss_table **table, ss_error *err)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_built_in_model);
    if (job->options.model || !built_in_model)
        SS_TRY(ss_model_read(job->options.model, &job->model, err));
    job->predictor.model = job->model ? job->model : built_in_model;
    ss_rating rating;
    double features[SS_FEATURE_COUNT];
    ss_prediction prediction;
    SS_TRY(ss_rating_parse(job->options.paths, NULL, &rating, err));
    SS_TRY(ss_features_compute(job->planned, rating.paths, features, err));
    SS_TRY(ss_predict(&job->predictor, job->planned, &prediction, err));

    const ss_weights weights = ss_weights_paper();
    ss_table *made = ss_table_create(NULL, 0);
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
        ss_table_add_column(made, (ss_column){ss_feature_names[i], SS_COLUMN_REAL, .decimals = 1});
    ss_table_add_column(made, (ss_column){"complexity", SS_COLUMN_REAL, .decimals = 1});
    ss_table_add_column(made, (ss_column){"predicted", SS_COLUMN_REAL, .decimals = 3});
    ss_table_add_column(made, (ss_column){.name = "unlike", .type = SS_COLUMN_INTEGER});
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
        ss_table_put_real(made, features[i]);
    ss_table_put_real(made, ss_complexity_score(&weights, features));
    ss_table_put_real(made, prediction.value);
    ss_table_put_integer(made, prediction.is_unlike);
    return ss_table_finish(made, SS_OK, table, err);
}

ss_status ss_scenario_rate(const ss_scenario *scenario, const ss_scenario_options *options,
                           const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(scenario);
    scenario_job job = {.observer = observer};
    ss_status status = begin(&job, scenario, options, err);
    return end(&job, status == SS_OK ? rate(&job, table, err) : status);
}

/* `robot` may be NULL. */
static ss_status tabulate_outcome(const ss_outcome *outcome, const ss_robot_result *robot,
                                  ss_table **table, ss_error *err)
{
    ss_table *made = ss_table_create(NULL, 0);
    for (ss_result result = 0; result < SS_RESULT_COUNT; result++)
        ss_table_add_column(made, ss_results[result].column);
    if (robot)
        ss_robot_add_columns(made, false);
    for (ss_result result = 0; result < SS_RESULT_COUNT; result++)
        if (ss_results[result].column.type == SS_COLUMN_REAL)
            ss_table_put_real(made, ss_outcome_value(outcome, result));
        else
            ss_table_put_integer(made, (int64_t)ss_outcome_value(outcome, result));
    if (robot)
        ss_robot_put_result(made, robot, false);
    return ss_table_finish(made, SS_OK, table, err);
}

static ss_status tabulate_positions(const ss_trajectory *trajectory, ss_table **table,
                                    ss_error *err)
{
    static const ss_column columns[] = {{"time", SS_COLUMN_REAL, .decimals = 2},
                                        {.name = "id", .type = SS_COLUMN_INTEGER},
                                        {"x", SS_COLUMN_REAL, .decimals = 3},
                                        {"y", SS_COLUMN_REAL, .decimals = 3}};
    ss_table *made = ss_table_create(columns, SS_COUNT(columns));
    for (size_t i = 0; i < trajectory->count; i++)
        for (size_t k = 0; k < trajectory->tracks[i].count; k++) {
            ss_sample sample = trajectory->tracks[i].samples[k];
            ss_table_put_real(made, sample.time);
            ss_table_put_integer(made, (int64_t)i);
            ss_table_put_real(made, sample.position.x);
            ss_table_put_real(made, sample.position.y);
        }
    return ss_table_finish(made, SS_OK, table, err);
}

static ss_status simulate(scenario_job *job, const char *algorithm, ss_table **outcome,
                          ss_table **positions, ss_error *err)
{
    SS_TRY(ss_algorithms_take(job->options.policy, algorithm, job->options.robot, &job->algorithms,
                              err));
    if (job->algorithms.count != 1)
        return ss_fail(err, SS_EUSAGE, "name one algorithm, not %zu", job->algorithms.count);
    const ss_algorithm *chosen = job->algorithms.items[0];
    const ss_robot *robot = ss_algorithm_robot(chosen);
    ss_outcome result;
    ss_robot_result measures;
    if (robot) {
        SS_TRY(
            ss_robot_run(robot, &job->planned, 1, job->observer, &measures, &job->trajectory, err));
        SS_TRY(ss_score_robot_run(job->planned, &job->trajectory, ss_robot_result_end(&measures),
                                  &result, err));
    } else if (positions) {
        SS_TRY(ss_run_trace(job->planned, chosen, job->options.threads, job->observer,
                            &job->trajectory, &result, err));
    } else {
        SS_TRY(ss_run_batch(&job->planned, 1, chosen, job->options.threads, job->observer, &result,
                            err));
    }
    if (positions)
        SS_TRY(tabulate_positions(&job->trajectory, positions, err));
    return tabulate_outcome(&result, robot ? &measures : NULL, outcome, err);
}

ss_status ss_scenario_simulate(const ss_scenario *scenario, const char *algorithm,
                               const ss_scenario_options *options, const ss_observer *observer,
                               ss_table **outcome, ss_table **positions, ss_error *err)
{
    if (positions)
        *positions = NULL;
    SS_NEED_OUTPUT(outcome);
    SS_NEED(scenario);
    scenario_job job = {.observer = observer};
    ss_status status = begin(&job, scenario, options, err);
    return end(&job, status == SS_OK ? simulate(&job, algorithm, outcome, positions, err) : status);
}

/* The caller's array is read as a trajectory format, so that it gets a file's checks and warnings.
 */
typedef struct row_array {
    const double *numbers;
    size_t count;
} row_array;

static ss_status next_row(ss_rows *rows, ss_row *row, bool *found, ss_error *err)
{
    const row_array *array = rows->state;
    if (!(*found = rows->line < array->count))
        return SS_OK;
    const double *numbers = array->numbers + 4 * rows->line++;
    if (!(fabs(numbers[1]) <= INT32_MAX) || numbers[1] != floor(numbers[1]))
        return ss_fail_rows(rows, err, "the id %g is not a whole number of 32 bits", numbers[1]);
    row->id = (int64_t)numbers[1];
    row->sample = (ss_sample){numbers[0], {numbers[2], numbers[3]}};
    return SS_OK;
}

static ss_status score(scenario_job *job, row_array array, ss_table **outcome, ss_table **agents,
                       ss_error *err)
{
    static const ss_trajectory_format format = {.next = next_row};
    ss_scoring scoring = {.reading = {.scenario = job->planned, .observer = job->observer},
                          .agent_weights = SS_AGENT_WEIGHTS,
                          .case_weights = SS_CASE_WEIGHTS,
                          .all_metrics = true};
    job->rows = (ss_rows){&format, "rows", &scoring.reading, .state = &array};
    ss_status status = ss_rows_gather(&job->rows, &job->runs, err);
    job->rows.state = NULL; /* closing would free it */
    job->rows.options = NULL;
    SS_TRY(status);
    ss_run_score totals;
    SS_TRY(ss_score_run("rows", job->runs.items, &scoring, &totals, err));
    scoring.reading.observer = NULL; /* it has had the warnings */
    if (agents)
        SS_TRY(ss_score_agents("rows", &job->runs, &scoring, agents, &totals.failures, err));
    return tabulate_outcome(&totals.outcome, NULL, outcome, err);
}

ss_status ss_scenario_score(const ss_scenario *scenario, const double *rows, size_t row_count,
                            const ss_scenario_options *options, const ss_observer *observer,
                            ss_table **outcome, ss_table **agents, ss_error *err)
{
    if (agents)
        *agents = NULL;
    SS_NEED_OUTPUT(outcome);
    SS_NEED(scenario);
    SS_NEED(rows);
    if (row_count > SS_MAX_SAMPLES)
        return ss_fail(err, SS_EUSAGE, "a run has at most %d rows", SS_MAX_SAMPLES);
    scenario_job job = {.observer = observer};
    ss_status status = begin(&job, scenario, options, err);
    return end(&job, status == SS_OK
                         ? score(&job, (row_array){rows, row_count}, outcome, agents, err)
                         : status);
}
