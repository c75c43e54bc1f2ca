/* Evaluating a policy or an algorithm on an environment's test episodes. */
#include "api/env.h"
#include "core/base/arguments.h"

#include <stdlib.h>

enum { DRAWN_EPISODES = 1000, MAX_EPISODES = 100000000 };

typedef struct evaluation {
    const ss_env *env;
    size_t count;
    ss_test_episode *episodes;
    ss_robot_result *results; /* copied from the episodes */
} evaluation;

static const ss_column reward_column = {.name = "reward", .type = SS_COLUMN_REAL, .decimals = 4};

static ss_status make_summary(const evaluation *done, ss_table **out, ss_error *err)
{
    double reward = 0, discomfort_steps = 0, steps = 0;
    for (size_t i = 0; i < done->count; i++) {
        reward += done->episodes[i].reward;
        discomfort_steps += done->episodes[i].discomfort_steps;
        steps += done->episodes[i].steps;
    }
    ss_table *table =
        ss_table_create(&(ss_column){.name = "episodes", .type = SS_COLUMN_INTEGER}, 1);
    ss_robot_add_columns(table, true);
    ss_table_add_column(table, reward_column);
    if (done->env->is_crowdnav)
        ss_table_add_column(
            table, (ss_column){.name = "discomfort", .type = SS_COLUMN_REAL, .decimals = 2});
    ss_robot_result mean = ss_robot_results_mean(done->results, done->count);
    ss_table_put_integer(table, (int64_t)done->count);
    ss_robot_put_result(table, &mean, true);
    ss_table_put_real(table, reward / (double)done->count);
    if (done->env->is_crowdnav)
        ss_table_put_real(table, discomfort_steps / steps);
    return ss_table_finish(table, SS_OK, out, err);
}

static void put_name(ss_table *table, const ss_env *env, size_t episode)
{
    size_t categories = env->supply.category_count;
    if (env->source) {
        ss_table_put_text(table, env->origins[episode].category);
        ss_table_put_integer(table, env->supply.scenarios.items[episode]->index);
    } else if (categories > 0) {
        ss_table_put_text(table, ss_category_name(env->supply.categories[episode % categories]));
        ss_table_put_integer(table, (int64_t)(episode / categories));
    } else {
        ss_table_put_empty(table);
        ss_table_put_integer(table, (int64_t)episode);
    }
}

static ss_status list_episodes(const evaluation *done, ss_table **out, ss_error *err)
{
    const ss_column names[] = {{.name = "category", .type = SS_COLUMN_TEXT},
                               {.name = "index", .type = SS_COLUMN_INTEGER}};
    ss_table *table = ss_table_create(names, 2);
    ss_robot_add_columns(table, false);
    ss_table_add_column(table, reward_column);
    for (size_t i = 0; i < done->count; i++) {
        put_name(table, done->env, i);
        ss_robot_put_result(table, &done->results[i], false);
        ss_table_put_real(table, done->episodes[i].reward);
    }
    return ss_table_finish(table, SS_OK, out, err);
}

static ss_status count_episodes(const ss_env *env, const ss_evaluation_options *options,
                                size_t *count, ss_error *err)
{
    size_t there_are = env->environment.test_count, most = there_are ? there_are : MAX_EPISODES;
    if (options->episodes > most)
        return ss_fail(err, SS_EUSAGE, "there can be 1 to %zu test episodes here, not %lld", most,
                       (long long)options->episodes);
    if (options->seed > INT64_MAX)
        return ss_fail(err, SS_EUSAGE, "the seed must be from 0 to 2^63 - 1");
    *count = options->episodes ? options->episodes : there_are ? there_are : DRAWN_EPISODES;
    return SS_OK;
}

static ss_status evaluate(ss_env *env, const ss_evaluation_options *options, evaluation *done,
                          ss_error *err)
{
    SS_TRY(count_episodes(env, options, &done->count, err));
    done->episodes = calloc(done->count, sizeof *done->episodes);
    done->results = calloc(done->count, sizeof *done->results);
    if (!done->episodes || !done->results)
        return ss_fail_memory(err);
    if (options->store)
        SS_TRY(ss_env_check_store(env, options, done->count, err));
    env->environment.take_run =
        options->store && !ss_robot_rules_robot(&env->rules) ? ss_env_keep_run : NULL;
    env->environment.run_context = env;
    SS_TRY(ss_environment_test(&env->environment, options, done->count, &env->observer,
                               done->episodes, err));
    for (size_t i = 0; i < done->count; i++)
        done->results[i] = done->episodes[i].result;
    return options->store ? ss_env_store(env, options, done->results, done->count, err) : SS_OK;
}

ss_status ss_env_evaluate(ss_env *env, const ss_evaluation_options *options, ss_table **summary,
                          ss_table **episodes, ss_error *err)
{
    SS_NEED(env);
    ss_evaluation_options taken = ss_evaluation_defaults();
    SS_TAKE_OPTIONS(taken, options);
    SS_TRY(ss_threads_begin(NULL, err));
    evaluation done = {.env = env};
    ss_table *made = NULL;
    ss_status status = evaluate(env, &taken, &done, err);
    env->environment.take_run = NULL;
    ss_keepers_free(&env->keepers);
    if (status == SS_OK && summary)
        status = make_summary(&done, &made, err);
    if (status == SS_OK && episodes)
        status = list_episodes(&done, episodes, err);
    if (status == SS_OK && summary)
        *summary = made;
    else
        ss_table_free(made);
    free(done.episodes);
    free(done.results);
    return status;
}
