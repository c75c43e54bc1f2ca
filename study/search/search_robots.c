#include "study/search/search_robots.h"

#include "core/base/array.h"
#include "robot/env/robot.h"
#include "study/parallel/policy.h"
#include "study/robots/results.h"
#include "study/stages/robots.h"

#include <stdlib.h>

static void add_endings(ss_table *table, const char *prefix, const char *group)
{
    for (size_t m = 0; ss_robot_measure_is_flag(m); m++) {
        ss_column column = ss_robot_measures[m].column;
        ss_name name;
        snprintf(name.text, sizeof name.text, "%s%s", prefix, column.name);
        column.heading = column.name;
        column.name = name.text;
        column.group = group;
        ss_table_add_column(table, column);
    }
}

ss_table *ss_search_robots_table(const ss_algorithm_list *robots)
{
    static const ss_column columns[] = {
        {.name = "category", .section = true},
        {.name = "robot"},
        {.name = "simulations", .type = SS_COLUMN_INTEGER, .data_only = true},
        {.name = "random", .type = SS_COLUMN_INTEGER, .data_only = true},
        {.name = "kept", .type = SS_COLUMN_INTEGER, .data_only = true},
        {.name = "lineages", .type = SS_COLUMN_INTEGER, .data_only = true}};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    add_endings(table, "random_", "random scenarios");
    add_endings(table, "", "kept scenarios");
    ss_table_add_note(
        table, "The protocol is a %s.",
        ss_protocol_describe(&ss_algorithm_robot(robots->items[0])->rules.protocol).text);
    return table;
}

static void put_row(const ss_search_rounds *found, const ss_algorithm_list *robots, size_t robot,
                    const ss_robot_result *results, ss_table *table)
{
    const ss_outcome_sums *sample = &found->sample_sums[robot];
    double drawn = (double)found->sample_count;
    ss_table_put_text(table, ss_algorithm_name(robots->items[robot]));
    ss_table_put_integer(table, (int64_t)(found->simulations / robots->count));
    ss_table_put_integer(table, (int64_t)found->sample_count);
    ss_table_put_integer(table, (int64_t)found->pool.count);
    ss_table_put_integer(table, (int64_t)found->pool.lineages);
    ss_table_put_real(table, sample->solved / drawn);
    ss_table_put_real(table, sample->collisions / drawn);
    ss_table_put_real(table, (drawn - sample->solved - sample->collisions) / drawn);
    const ss_robot_result mean = ss_robot_results_mean(results, found->pool.count);
    for (size_t m = 0; ss_robot_measure_is_flag(m); m++)
        ss_table_put_real(table, mean.values[m]);
}

static void warn_of_changes(const ss_job *job, const char *category, const char *name,
                            const ss_pool *pool, size_t robot, const ss_robot_result *results)
{
    size_t changed = 0;
    for (size_t i = 0; i < pool->count; i++)
        changed += pool->members[i].outcomes[robot].robot_end != ss_robot_result_end(&results[i]);
    if (changed > 0)
        ss_warn(job->observer,
                "%s: %zu of %zu episodes of %s ended differently when they were run again, and the "
                "study has the second runs; the policy may be random",
                category, changed, pool->count, name);
}

ss_status ss_search_store_robots(const ss_job *job, const char *category,
                                 const ss_algorithm_list *robots, const ss_search_rounds *found,
                                 ss_table *table, ss_error *err)
{
    const ss_pool *pool = &found->pool;
    ss_robot_result *results = NULL;
    SS_TRY(ss_robots_check(job->study, category, robots, false, err));
    ss_status status = ss_robots_store(job->study, category, robots, true, job->options.threads,
                                       job->observer, &results, err);
    for (size_t robot = 0; status == SS_OK && robot < robots->count; robot++) {
        const ss_robot_result *own = results + robot * pool->count;
        warn_of_changes(job, category, ss_algorithm_name(robots->items[robot]), pool, robot, own);
        ss_table_put_text(table, category);
        put_row(found, robots, robot, own, table);
    }
    free(results);
    ss_table_add_note(table, "%s: %zu kept, from %zu lineages.", category, pool->count,
                      pool->lineages);
    return status;
}

static ss_status run_stepped(const ss_job *job, const ss_pool *pool, ss_robot_result *results,
                             ss_error *err)
{
    for (size_t first = 0; first < pool->count; first += SS_SEARCH_BATCH) {
        ss_scenario *scenarios[SS_SEARCH_BATCH];
        ss_outcome outcomes[SS_SEARCH_BATCH];
        size_t count = 0;
        for (; count < SS_SEARCH_BATCH && first + count < pool->count; count++)
            scenarios[count] = pool->members[first + count].scenario;
        SS_TRY(ss_progress(job->observer, "steering robots", first, pool->count, err));
        SS_TRY(ss_policy_run(job->options.policy, scenarios, count, NULL, NULL, outcomes,
                             results + first, err));
    }
    return SS_OK;
}

ss_status ss_search_store_stepped(const ss_job *job, const char *category, const ss_pool *pool,
                                  ss_error *err)
{
    const ss_policy *policy = job->options.policy;
    ss_algorithm_list people = {0};
    ss_robot_result *results = calloc(pool->count + 1, sizeof *results);
    ss_status status =
        results ? ss_algorithms_parse(policy->others, &people, err) : ss_fail_memory(err);
    if (status == SS_OK)
        status = run_stepped(job, pool, results, err);
    if (status == SS_OK) {
        const ss_protocol protocol = ss_stepped_protocol(people.items[0], 0, 0);
        status = ss_robot_results_write_stepped(job->study, category, policy->name, &protocol,
                                                results, false, err);
    }
    ss_algorithms_free(&people);
    free(results);
    return status;
}
