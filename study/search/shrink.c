#include "study/search/shrink.h"

#include "analyze/metrics/failure.h"
#include "analyze/metrics/shrink.h"
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/scenario/unreachable_goals.h"
#include "core/text/expr_eval.h"
#include "core/text/number.h"
#include "io/file/output.h"
#include "io/scenario/json.h"
#include "robot/env/robot.h"
#include "study/parallel/dispatch.h"
#include "study/parallel/policy.h"
#include "study/source/source.h"

#include <string.h>

enum { BEFORE, AFTER, STAGES };

/* How a run went. It has `robot` if the job has robots, and otherwise `outcome`. */
typedef struct run_result {
    ss_outcome outcome;
    ss_robot_result robot;
} run_result;

typedef struct shrink_job {
    const char *output;
    ss_shrink_options options;
    const ss_shrink_drawer *drawer;
    const ss_observer *observer;
    ss_algorithm_list algorithms; /* the one that fails, then any that must not */
    ss_source *source;
    ss_name name;
    ss_expr *failure;
    ss_scenario *scenarios[STAGES]; /* the source owns the first */
    run_result results[STAGES];
    uint64_t simulations;
} shrink_job;

static const char *name_of(const shrink_job *job, size_t algorithm)
{
    return ss_algorithm_name(job->algorithms.items[algorithm]);
}

/* A robot's condition is on its measures and the number of agents. */
static ss_status parse_condition(shrink_job *job, ss_error *err)
{
    const char *text = job->options.condition;
    if (!job->options.robot)
        return ss_failure_parse(text, "--while", &job->failure, err);
    const char *names[SS_ROBOT_MEASURES + 1] = {[SS_ROBOT_MEASURES] = "agents"};
    for (size_t m = 0; m < SS_ROBOT_MEASURES; m++)
        names[m] = ss_robot_measures[m].column.name;
    return ss_condition_parse(text, "--while", names, SS_COUNT(names), &job->failure, err);
}

static bool has_failed(const shrink_job *job, const ss_scenario *scenario, const run_result *result)
{
    if (!job->options.robot)
        return ss_failure_holds(job->failure, scenario, &result->outcome);
    double values[SS_ROBOT_MEASURES + 1] = {[SS_ROBOT_MEASURES] = (double)scenario->agent_count};
    memcpy(values, result->robot.values, sizeof result->robot.values);
    return ss_expr_value(job->failure, values) == 1;
}

static ss_status run(shrink_job *job, size_t algorithm, ss_scenario *scenario, run_result *result,
                     ss_error *err)
{
    const ss_algorithm *chosen = job->algorithms.items[algorithm];
    job->simulations++;
    return job->options.robot ? ss_robot_run(ss_algorithm_robot(chosen), &scenario, 1,
                                             job->observer, &result->robot, NULL, err)
                              : ss_run_batch(&scenario, 1, chosen, job->options.threads,
                                             job->observer, &result->outcome, err);
}

/* True if there is no second algorithm. A second robot must also reach its goal. */
static ss_status second_succeeds(shrink_job *job, ss_scenario *scenario, bool *succeeds,
                                 ss_error *err)
{
    run_result result;
    *succeeds = true;
    if (!job->options.against)
        return SS_OK;
    SS_TRY(run(job, 1, scenario, &result, err));
    *succeeds = !has_failed(job, scenario, &result) &&
                (!job->options.robot || ss_robot_result_end(&result.robot) == SS_EPISODE_SUCCESS);
    return SS_OK;
}

static ss_status still_fails(void *context, ss_scenario *scenario, bool *fails, ss_error *err)
{
    shrink_job *job = context;
    run_result result;
    *fails = false;
    SS_TRY(run(job, 0, scenario, &result, err));
    return has_failed(job, scenario, &result) ? second_succeeds(job, scenario, fails, err) : SS_OK;
}

static ss_status begin(shrink_job *job, const ss_shrink_options *given, ss_error *err)
{
    ss_shrink_options *options = &job->options;
    *options = ss_shrink_defaults();
    SS_TAKE_OPTIONS(*options, given);
    SS_TRY(ss_threads_begin(&options->threads, err));
    SS_TRY(ss_algorithms_take(options->policy, options->algorithm, options->robot, &job->algorithms,
                              err));
    SS_TRY(ss_algorithms_take(NULL, options->against, options->robot, &job->algorithms, err));
    if (!options->algorithm == !options->policy ||
        job->algorithms.count != (options->against ? 2 : 1))
        return ss_fail(err, SS_EUSAGE,
                       "shrink takes one algorithm with -a, and one with --against");
    if (options->condition)
        SS_TRY(parse_condition(job, err));
    const char *dot = strrchr(job->output, '.');
    if (!dot || strcasecmp(dot, ".json") != 0)
        return ss_fail(err, SS_EUSAGE, "shrink writes JSON, so '%s' must end in .json",
                       job->output);
    SS_TRY(ss_output_check(job->output, options->force, err));
    return options->picture ? job->drawer->check(options->picture, options->force, err) : SS_OK;
}

static ss_status end(shrink_job *job, ss_status status)
{
    ss_scenario_free(job->scenarios[AFTER]);
    ss_source_close(job->source);
    ss_expr_free(job->failure);
    ss_algorithms_free(&job->algorithms);
    return status;
}

static ss_status explain_no_robot_failure(const shrink_job *job, ss_error *err)
{
    if (!job->options.condition)
        return ss_fail(err, SS_EINPUT,
                       "%s does not fail with the robot %s, which reaches its goal; give the same "
                       "options as in the search, or say what counts as failing, such as --while "
                       "'least_distance < 0.1'",
                       job->name.text, name_of(job, 0));
    return ss_fail(err, SS_EINPUT,
                   "%s does not fail with the robot %s: '%.200s' is false, and it ends in a %s",
                   job->name.text, name_of(job, 0), job->options.condition,
                   ss_episode_end_name(ss_robot_result_end(&job->results[BEFORE].robot)));
}

static ss_status explain_no_failure(const shrink_job *job, ss_error *err)
{
    if (job->options.robot)
        return explain_no_robot_failure(job, err);
    const ss_outcome *outcome = &job->results[BEFORE].outcome;
    const char *algorithm = name_of(job, 0);
    char quality[SS_NUMBER_BYTES], bound[SS_NUMBER_BYTES];
    ss_format_fixed(quality, outcome->quality, 3);
    ss_format_fixed(bound, (floor(100 * outcome->quality) + 1) / 100, 2);
    if (!job->options.condition)
        return ss_fail(err, SS_EINPUT,
                       "%s does not fail with %s: all agents arrive with no collision, at quality "
                       "%s; to shrink it all the same, say what counts as failing, such as "
                       "--while 'quality < %s'",
                       job->name.text, algorithm, quality, bound);
    return ss_fail(err, SS_EINPUT,
                   "%s does not fail with %s: '%.200s' is false, with solved = %d, stuck = %zu, "
                   "collisions = %u and quality = %s",
                   job->name.text, algorithm, job->options.condition, outcome->solved,
                   job->scenarios[BEFORE]->agent_count - outcome->arrived, outcome->collisions,
                   quality);
}

/* The condition for the failure that the given scenario shows, or NULL. */
static const char *failure_shown(const shrink_job *job)
{
    static const char *const of_end[] = {
        [SS_EPISODE_COLLISION] = "collision > 0", [SS_EPISODE_TIMEOUT] = "timeout > 0"};
    const run_result *result = &job->results[BEFORE];
    return job->options.robot ? of_end[ss_robot_result_end(&result->robot)]
                              : ss_failure_shown(job->scenarios[BEFORE], &result->outcome);
}

/* Chooses the failure condition if none was given, and checks that the scenario meets it. */
static ss_status find_failure(shrink_job *job, ss_error *err)
{
    ss_scenario *scenario = job->scenarios[BEFORE];
    SS_TRY(run(job, 0, scenario, &job->results[BEFORE], err));
    if (!job->options.condition && (job->options.condition = failure_shown(job)))
        SS_TRY(parse_condition(job, err));
    if (!job->failure || !has_failed(job, scenario, &job->results[BEFORE]))
        return explain_no_failure(job, err);
    bool succeeds = true;
    SS_TRY(second_succeeds(job, scenario, &succeeds, err));
    if (succeeds)
        return SS_OK;
    if (job->options.robot)
        return ss_fail(err, SS_EINPUT, "%s does not split %s from %s: both robots fail",
                       job->name.text, name_of(job, 0), name_of(job, 1));
    return ss_fail(err, SS_EINPUT, "%s does not split %s from %s: '%.200s' holds for both",
                   job->name.text, name_of(job, 0), name_of(job, 1), job->options.condition);
}

static void put_outcome(ss_table *table, const ss_scenario *scenario, const ss_outcome *outcome)
{
    ss_table_put_integer(table, (int64_t)scenario->agent_count - outcome->arrived);
    ss_table_put_integer(table, outcome->collisions);
    ss_table_put_integer(table, outcome->solved);
    ss_table_put_real(table, outcome->quality);
    ss_table_put_integer(table, outcome->clean);
}

static ss_status tabulate(const shrink_job *job, ss_table **out, ss_error *err)
{
    enum { SHARED_COLUMNS = 3 };
    const ss_column columns[] = {{.name = "scenario"},
                                 {.name = "agents", .type = SS_COLUMN_INTEGER},
                                 {.name = "obstacles", .type = SS_COLUMN_INTEGER},
                                 {.name = "stuck", .type = SS_COLUMN_INTEGER},
                                 ss_results[SS_RESULT_COLLISIONS].column,
                                 ss_results[SS_RESULT_SOLVED].column,
                                 ss_results[SS_RESULT_QUALITY].column,
                                 ss_results[SS_RESULT_CLEAN].column};
    bool is_robot = job->options.robot, has_second = job->options.against;
    ss_table *table = ss_table_create(columns, is_robot ? SHARED_COLUMNS : SS_COUNT(columns));
    if (is_robot)
        ss_robot_add_columns(table, false);
    for (int stage = 0; stage < STAGES; stage++) {
        const ss_scenario *scenario = job->scenarios[stage];
        ss_table_put_text(table, stage == BEFORE ? job->name.text : job->output);
        ss_table_put_integer(table, (int64_t)scenario->agent_count);
        ss_table_put_integer(table, (int64_t)scenario->map->obstacle_count);
        if (is_robot)
            ss_robot_put_result(table, &job->results[stage].robot, false);
        else
            put_outcome(table, scenario, &job->results[stage].outcome);
    }
    ss_table_add_note(table, "Failing means '%s' with %s%s%s.", job->options.condition,
                      name_of(job, 0), has_second ? ", and not with " : "",
                      has_second ? name_of(job, 1) : "");
    ss_table_add_note(table, "No one agent or obstacle can be spared; this took %llu simulations.",
                      (unsigned long long)job->simulations);
    return ss_table_finish(table, SS_OK, out, err);
}

/* The scenario's file gets its name only once the picture is there. */
static ss_status write_files(const shrink_job *job, ss_error *err)
{
    ss_output output;
    SS_TRY(ss_output_open(&output, job->output, job->options.force, err));
    ss_json_write(output.file, job->scenarios[AFTER], job->name.text);
    ss_status status = SS_OK;
    if (job->options.picture && fflush(output.file) == 0)
        status = job->drawer->draw(job->scenarios[AFTER], basename(job->output), &job->algorithms,
                                   &job->options, job->observer, err);
    return ss_output_finish(&output, status, err);
}

static ss_status shrink(shrink_job *job, const char *path, ss_table **table, ss_error *err)
{
    ss_source_block block;
    SS_TRY(ss_source_open_rows(path, job->options.agents, job->observer, &job->source, err));
    SS_TRY(ss_source_pick(job->source, job->options.selection, &block, err));
    job->name = ss_source_name(job->source, &block, 0);
    job->scenarios[BEFORE] = block.scenarios[0];
    ss_warn_unreachable_goals(job->scenarios[BEFORE], job->name.text, job->observer);
    SS_TRY(find_failure(job, err));
    const ss_shrinker shrinker = {still_fails, job, job->options.robot != NULL, job->observer};
    SS_TRY(ss_shrink_scenario(&shrinker, job->scenarios[BEFORE], &job->scenarios[AFTER], err));
    SS_TRY(run(job, 0, job->scenarios[AFTER], &job->results[AFTER], err));
    if (!has_failed(job, job->scenarios[AFTER], &job->results[AFTER]))
        ss_warn(job->observer, "%s did not fail when what is left was run again; it may be random",
                name_of(job, 0));
    SS_TRY(write_files(job, err));
    return tabulate(job, table, err);
}

ss_status ss_shrink_file(const char *path, const char *output, const ss_shrink_options *given,
                         const ss_shrink_drawer *drawer, const ss_observer *observer,
                         ss_table **table, ss_error *err)
{
    shrink_job job = {.output = output, .drawer = drawer, .observer = observer};
    ss_status status = begin(&job, given, err);
    return end(&job, status == SS_OK ? shrink(&job, path, table, err) : status);
}
