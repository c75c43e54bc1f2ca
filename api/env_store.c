/* Storing an evaluation in the study that its scenarios came from. */
#include "api/env.h"
#include "study/parallel/policy.h"
#include "study/robots/results.h"
#include "study/stored/external_results.h"

#include <stdlib.h>
#include <string.h>

/* How many episodes from `first` on are of its category. */
static size_t category_size(const ss_env *env, size_t first, size_t count)
{
    size_t end = first;
    while (end < count && strcmp(env->origins[end].category, env->origins[first].category) == 0)
        end++;
    return end - first;
}

static ss_status check_categories(const ss_env *env, ss_study *study,
                                  const ss_evaluation_options *options, size_t count, ss_error *err)
{
    const ss_robot_entry entry = ss_robot_entry_of(&env->rules, options->store);
    for (size_t first = 0, size = 0; first < count; first += size) {
        size = category_size(env, first, count);
        SS_TRY(ss_robot_results_check(study, env->origins[first].category, &entry, size,
                                      options->force, err));
    }
    return SS_OK;
}

ss_status ss_env_check_store(const ss_env *env, const ss_evaluation_options *options, size_t count,
                             ss_error *err)
{
    ss_study *study = env->source ? ss_source_study(env->source) : NULL;
    if (!study)
        return ss_fail(err, SS_EUSAGE,
                       "only a study holds results; make one with 'steerspace generate' or "
                       "'steerspace import', and name it as the scenarios");
    const char *built_in = ss_robot_rules_robot(&env->rules);
    if (!built_in || strcmp(built_in, options->store) != 0)
        SS_TRY(ss_policy_check_name(options->store, err));
    return check_categories(env, study, options, count, err);
}

/* A robot has no quality, so its worst runs are those of the lowest SPL. */
ss_status ss_env_keep_run(void *context, size_t number, const ss_test_episode *episode,
                          ss_error *err)
{
    ss_env *env = context;
    const ss_scenario_origin *origin = &env->origins[number];
    ss_keeper *keeper = NULL;
    SS_TRY(ss_keepers_get(&env->keepers, ss_source_study(env->source), origin->category, &keeper,
                          err));
    return ss_keeper_offer(keeper, origin->row, episode->result.values[SS_ROBOT_SPL], episode->run,
                           err);
}

/* `by_row` has room for all the results. */
static ss_status write_all(const ss_env *env, ss_study *edited,
                           const ss_evaluation_options *options, const ss_robot_result *results,
                           ss_robot_result *by_row, size_t count, ss_error *err)
{
    const ss_robot_entry entry = ss_robot_entry_of(&env->rules, options->store);
    SS_TRY(check_categories(env, edited, options, count, err));
    for (size_t first = 0, size = 0; first < count; first += size) {
        const char *category = env->origins[first].category;
        SS_TRY(ss_check_same_scenarios(ss_source_study(env->source), edited, category, err));
        size = category_size(env, first, count);
        for (size_t i = first; i < first + size; i++)
            by_row[env->origins[i].row] = results[i];
        SS_TRY(ss_robot_results_write(edited, category, &entry, by_row, err));
        SS_TRY(ss_keepers_store(&env->keepers, edited, category,
                                ss_robot_result_name(&entry, NULL).text, &env->observer, err));
    }
    return SS_OK;
}

ss_status ss_env_store(const ss_env *env, const ss_evaluation_options *options,
                       const ss_robot_result *results, size_t count, ss_error *err)
{
    ss_study *edited = NULL;
    SS_TRY(ss_study_edit(ss_study_path(ss_source_study(env->source)), 1, &edited, err));
    ss_robot_result *by_row = calloc(count + 1, sizeof *by_row);
    ss_status status =
        by_row ? write_all(env, edited, options, results, by_row, count, err) : ss_fail_memory(err);
    free(by_row);
    return ss_study_close(edited, status, err);
}
