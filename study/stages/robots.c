#include "study/stages/robots.h"

#include "io/study/rows/scenarios.h"
#include "robot/env/robot.h"
#include "study/parallel/pipeline.h"
#include "study/parallel/policy.h"
#include "study/robots/results.h"
#include "study/runs/keeper.h"
#include "study/stored/category_choice.h"
#include "study/tables/analysis_table.h"

#include <stdlib.h>

/* A policy gets larger batches, as each call of it may be slow. */
enum { SCENARIOS_A_TASK = 64, SCENARIOS_A_POLICY_TASK = 256 };

typedef struct robot_job {
    ss_study *study;
    const char *category;
    const ss_algorithm_list *robots;
    int threads;
    const ss_observer *observer;
    size_t count, first, task_size;
    ss_scenario_list block;
    ss_robot_result *results; /* [robots][count] */
    ss_keeper **keepers;      /* for each robot; NULL if its runs are not kept */
} robot_job;

static ss_robot_entry entry_of(const ss_algorithm *robot)
{
    return ss_robot_entry_of(&ss_algorithm_robot(robot)->rules, ss_algorithm_name(robot));
}

static ss_status run_task(void *context, size_t place, ss_error *err)
{
    const robot_job *job = context;
    size_t robot = place % job->robots->count, from = place / job->robots->count * job->task_size;
    size_t left = job->block.count - from, count = left < job->task_size ? left : job->task_size;
    size_t row = job->first + from;
    ss_robot_result *results = job->results + robot * job->count + row;
    ss_keeper *keeper = job->keepers[robot];
    ss_trajectory runs[SCENARIOS_A_POLICY_TASK] = {0};
    SS_TRY(ss_progress(job->observer, "steering robots", row, job->count, err));
    ss_status status =
        ss_robot_run(ss_algorithm_robot(job->robots->items[robot]), job->block.items + from, count,
                     job->observer, results, keeper ? runs : NULL, err);
    for (size_t i = 0; keeper && i < count; i++) {
        if (status == SS_OK)
            status =
                ss_keeper_offer(keeper, row + i, results[i].values[SS_ROBOT_SPL], &runs[i], err);
        ss_trajectory_free(&runs[i]);
    }
    return status;
}

static ss_status plan_task(void *context, size_t place, ss_error *err)
{
    return ss_scenario_plan(((const robot_job *)context)->block.items[place], err);
}

static ss_status prepare(robot_job *job, bool keeps_all, ss_error *err)
{
    for (size_t i = 0; i < job->robots->count; i++) {
        const ss_robot *robot = ss_algorithm_robot(job->robots->items[i]);
        const ss_algorithm *planner = robot->rules.planner;
        if (robot->policy) {
            job->threads = 1;
            job->task_size = SCENARIOS_A_POLICY_TASK;
        }
        if (keeps_all || robot->policy || (planner && !ss_algorithm_is_built_in(planner)))
            SS_TRY(ss_keeper_create(job->study, job->category, NULL, &job->keepers[i], err));
    }
    return SS_OK;
}

static ss_status run_category(robot_job *job, ss_error *err)
{
    size_t size = 0;
    for (job->first = 0; job->first < job->count; job->first += size) {
        ss_scenario_list_free(&job->block);
        SS_TRY(ss_study_block_size(job->study, job->category, job->first, &size, err));
        SS_TRY(
            ss_study_read_scenarios(job->study, job->category, job->first, size, &job->block, err));
        SS_TRY(ss_for_each(size, job->threads, plan_task, job, err));
        size_t parts = (size + job->task_size - 1) / job->task_size;
        SS_TRY(ss_for_each(parts * job->robots->count, job->threads, run_task, job, err));
    }
    for (size_t robot = 0; robot < job->robots->count; robot++) {
        const ss_robot_entry entry = entry_of(job->robots->items[robot]);
        SS_TRY(ss_robot_results_write(job->study, job->category, &entry,
                                      job->results + robot * job->count, err));
        if (job->keepers[robot])
            SS_TRY(ss_keeper_store(job->keepers[robot], job->study,
                                   ss_robot_result_name(&entry, NULL).text, job->observer, err));
    }
    return SS_OK;
}

ss_status ss_robots_store(ss_study *study, const char *category, const ss_algorithm_list *robots,
                          bool keeps_all, int threads, const ss_observer *observer,
                          ss_robot_result **results, ss_error *err)
{
    size_t count = ss_study_scenario_count(study, category);
    robot_job job = {study,
                     category,
                     robots,
                     threads,
                     observer,
                     count,
                     .task_size = SCENARIOS_A_TASK,
                     .results = calloc(robots->count * count + 1, sizeof *job.results),
                     .keepers = calloc(robots->count + 1, sizeof(ss_keeper *))};
    ss_status status =
        job.results && job.keepers ? prepare(&job, keeps_all, err) : ss_fail_memory(err);
    if (status == SS_OK)
        status = run_category(&job, err);
    for (size_t i = 0; job.keepers && i < robots->count; i++)
        ss_keeper_free(job.keepers[i]);
    free(job.keepers);
    ss_scenario_list_free(&job.block);
    if (results)
        *results = job.results;
    else
        free(job.results);
    return status;
}

ss_status ss_robots_check(ss_study *study, const char *category, const ss_algorithm_list *robots,
                          bool force, ss_error *err)
{
    for (size_t i = 0; i < robots->count; i++) {
        const ss_robot_entry entry = entry_of(robots->items[i]);
        SS_TRY(ss_robot_results_check(study, category, &entry,
                                      ss_study_scenario_count(study, category), force, err));
    }
    return SS_OK;
}

/* `chosen` is NULL for all categories. */
static ss_status store_chosen(ss_study *study, const bool *chosen, const ss_algorithm_list *robots,
                              const ss_study_options *options, const ss_observer *observer,
                              ss_error *err)
{
    const char *category;
    for (size_t i = 0; (category = ss_study_category(study, i)); i++)
        if (!chosen || chosen[i])
            SS_TRY(ss_robots_check(study, category, robots, options->force, err));
    for (size_t i = 0; (category = ss_study_category(study, i)); i++)
        if (!chosen || chosen[i])
            SS_TRY(ss_robots_store(study, category, robots, false, options->threads, observer, NULL,
                                   err));
    return SS_OK;
}

ss_status ss_robots_simulate_defaults(ss_study *study, const ss_algorithm_list *algorithms,
                                      int threads, const ss_observer *observer, ss_error *err)
{
    ss_algorithm_list robots = {0};
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < algorithms->count; i++)
        if (!ss_algorithm_is_joint(algorithms->items[i]))
            status = ss_robots_add_planner(NULL, algorithms->items[i], &robots, err);
    if (status == SS_OK)
        status = ss_robots_parse(NULL, SS_DYNAMIC_WINDOW, &robots, err);
    if (status == SS_OK)
        status = store_chosen(study, NULL, &robots, &(ss_study_options){.threads = threads},
                              observer, err);
    ss_algorithms_free(&robots);
    return status;
}

ss_status ss_robots_simulate(const char *path, const ss_study_options *options,
                             const ss_observer *observer, ss_table **table, ss_error *err)
{
    if (options->repeats > 0 || options->timing)
        return ss_fail(err, SS_EUSAGE, "--robot takes neither --repeats nor --timing");
    const char *text = options->algorithms || options->policy ? options->algorithms
                                                              : SS_PLANNERS "," SS_DYNAMIC_WINDOW;
    ss_algorithm_list robots = {0};
    ss_study *study = NULL;
    bool *chosen = NULL;
    ss_table *made = ss_table_create(NULL, 0);
    ss_status status = ss_algorithms_take(options->policy, text, options->robot, &robots, err);
    if (status == SS_OK)
        status = ss_study_edit(path, options->threads, &study, err);
    if (status == SS_OK)
        status = ss_choose_categories(study, options->categories, &chosen, err);
    if (status == SS_OK)
        status = store_chosen(study, chosen, &robots, options, observer, err);
    if (status == SS_OK)
        status = ss_robots_table.fill(study, chosen, made, err);
    free(chosen);
    ss_algorithms_free(&robots);
    status = ss_table_finish(made, ss_study_close(study, status, err), &made, err);
    if (status == SS_OK && table)
        *table = made;
    else if (status == SS_OK)
        ss_table_free(made);
    return status;
}
