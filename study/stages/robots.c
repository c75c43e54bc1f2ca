#include "study/stages/robots.h"

#include "io/study/rows/scenarios.h"
#include "robot/episode/episodes.h"
#include "study/parallel/options.h"
#include "study/parallel/pipeline.h"
#include "study/robots/results.h"
#include "study/stored/category_choice.h"
#include "study/tables/analysis_table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SCENARIOS_A_TASK = 64 };

typedef struct robot_job {
    ss_study *study;
    const ss_study_options *options;
    const ss_observer *observer;
    ss_robot_rules shared;
    ss_algorithm_list planners;
    size_t robot_count; /* the planners, and then perhaps the dynamic window */
    bool *chosen;       /* for each category */
    /* Of the category that is being run: */
    const char *category;
    size_t count, first;
    ss_scenario_list block;
    ss_robot_result *results; /* [robot_count][count] */
} robot_job;

static ss_status parse_robots(robot_job *job, const char *list, ss_error *err)
{
    char *rest = calloc(strlen(list) + 2, 1), *end = rest;
    if (!rest)
        return ss_fail_memory(err);
    size_t length = 0;
    for (const char *item; (item = ss_next_item(&list, SS_BLANKS_TRIMMED, &length));)
        if (length == strlen(SS_DYNAMIC_WINDOW) &&
            strncasecmp(item, SS_DYNAMIC_WINDOW, length) == 0)
            job->robot_count = 1;
        else
            end += sprintf(end, "%.*s,", (int)length, item);
    ss_status status = SS_OK;
    if (end > rest) {
        end[-1] = '\0';
        status = ss_algorithms_parse(rest, &job->planners, err);
    }
    free(rest);
    job->robot_count += job->planners.count;
    return status;
}

static ss_robot_rules rules_of(const robot_job *job, size_t robot)
{
    ss_robot_rules rules = job->shared;
    rules.dynamic_window = robot == job->planners.count;
    rules.planner = rules.dynamic_window ? NULL : job->planners.items[robot];
    return rules;
}

static ss_status run_task(void *context, size_t place, ss_error *err)
{
    const robot_job *job = context;
    size_t robot = place % job->robot_count, from = place / job->robot_count * SCENARIOS_A_TASK;
    size_t left = job->block.count - from;
    const ss_robot_rules rules = rules_of(job, robot);
    SS_TRY(ss_progress(job->observer, "steering robots", job->first + from, job->count, err));
    return ss_robot_episodes_simulate(job->block.items + from,
                                      left < SCENARIOS_A_TASK ? left : SCENARIOS_A_TASK, &rules,
                                      job->results + robot * job->count + job->first + from, err);
}

static ss_status plan_task(void *context, size_t place, ss_error *err)
{
    return ss_scenario_plan(((const robot_job *)context)->block.items[place], err);
}

static ss_status run_category(robot_job *job, ss_error *err)
{
    int threads = job->options->threads;
    job->count = ss_study_scenario_count(job->study, job->category);
    free(job->results);
    if (!(job->results = calloc(job->robot_count * job->count + 1, sizeof *job->results)))
        return ss_fail_memory(err);
    size_t size = 0;
    for (job->first = 0; job->first < job->count; job->first += size) {
        ss_scenario_list_free(&job->block);
        SS_TRY(ss_study_block_size(job->study, job->category, job->first, &size, err));
        SS_TRY(
            ss_study_read_scenarios(job->study, job->category, job->first, size, &job->block, err));
        SS_TRY(ss_for_each(size, threads, plan_task, job, err));
        size_t parts = (size + SCENARIOS_A_TASK - 1) / SCENARIOS_A_TASK;
        SS_TRY(ss_for_each(parts * job->robot_count, threads, run_task, job, err));
    }
    for (size_t robot = 0; robot < job->robot_count; robot++) {
        const ss_robot_rules rules = rules_of(job, robot);
        const ss_robot_entry entry = ss_robot_entry_of(&rules, NULL);
        SS_TRY(ss_robot_results_write(job->study, job->category, &entry,
                                      job->results + robot * job->count, err));
    }
    return SS_OK;
}

static ss_status check_category(const robot_job *job, ss_error *err)
{
    for (size_t robot = 0; robot < job->robot_count; robot++) {
        const ss_robot_rules rules = rules_of(job, robot);
        const ss_robot_entry entry = ss_robot_entry_of(&rules, NULL);
        SS_TRY(ss_robot_results_check(job->study, job->category, &entry,
                                      ss_study_scenario_count(job->study, job->category),
                                      job->options->force, err));
    }
    return SS_OK;
}

static ss_status run_job(robot_job *job, ss_robot_options robot, ss_error *err)
{
    robot.algorithm = SS_DYNAMIC_WINDOW; /* rules_of replaces it */
    SS_TRY(ss_robot_rules_parse(&robot, &job->shared, err));
    SS_TRY(ss_choose_categories(job->study, job->options->categories, &job->chosen, err));
    for (size_t i = 0; (job->category = ss_study_category(job->study, i)); i++)
        if (job->chosen[i])
            SS_TRY(check_category(job, err));
    for (size_t i = 0; (job->category = ss_study_category(job->study, i)); i++)
        if (job->chosen[i])
            SS_TRY(run_category(job, err));
    return SS_OK;
}

/* It leaves the planners, which the job may only have borrowed. */
static void free_job(robot_job *job)
{
    ss_robot_rules_free(&job->shared);
    ss_scenario_list_free(&job->block);
    free(job->chosen);
    free(job->results);
}

ss_status ss_robots_simulate_defaults(ss_study *study, const ss_algorithm_list *algorithms,
                                      int threads, const ss_observer *observer, ss_error *err)
{
    const ss_study_options options = {.threads = threads};
    robot_job job = {.study = study, .options = &options, .observer = observer};
    if (!(job.planners.items = calloc(algorithms->count + 1, sizeof(ss_algorithm *))))
        return ss_fail_memory(err);
    for (size_t i = 0; i < algorithms->count; i++)
        if (!ss_algorithm_is_joint(algorithms->items[i]))
            job.planners.items[job.planners.count++] = algorithms->items[i];
    job.robot_count = job.planners.count + 1;
    ss_status status = run_job(&job, ss_robot_defaults(), err);
    free(job.planners.items);
    free_job(&job);
    return status;
}

ss_status ss_robots_simulate(const char *path, const ss_study_options *options,
                             const ss_robot_options *robot, const ss_observer *observer,
                             ss_table **table, ss_error *err)
{
    const ss_study_options taken = ss_take_study_options(options);
    robot_job job = {.options = &taken, .observer = observer};
    ss_table *made = ss_table_create(NULL, 0);
    ss_status status = parse_robots(
        &job, taken.algorithms ? taken.algorithms : SS_PLANNERS "," SS_DYNAMIC_WINDOW, err);
    if (status == SS_OK)
        status = ss_study_edit(path, taken.threads, &job.study, err);
    if (status == SS_OK)
        status = run_job(&job, *robot, err);
    if (status == SS_OK)
        status = ss_robots_table.fill(job.study, job.chosen, made, err);
    free_job(&job);
    ss_algorithms_free(&job.planners);
    return ss_table_finish(made, ss_study_close(job.study, status, err), table, err);
}
