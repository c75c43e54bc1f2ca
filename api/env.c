/* Opening and stepping the robot environments. */
#include "api/env.h"

#include "core/base/arguments.h"
#include "report/picture/world_frame.h"
#include "robot/crowdnav/task.h"
#include "robot/env/scenario_task.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static ss_status add_builtin(ss_supply *supply, const char *name, ss_error *err)
{
    ss_category *category = NULL;
    SS_TRY(ss_category_builtin(name, &category, err));
    return ss_supply_add_category(supply, category, err);
}

static ss_status add_categories(ss_supply *supply, const char *list, ss_error *err)
{
    for (ss_name name; ss_next_name(&list, SS_BLANKS_TRIMMED, &name);) {
        size_t count = 1;
        const char *const *names = (const char *[]){name.text};
        if (strcasecmp(name.text, SS_HARD_CATEGORIES) == 0)
            names = ss_category_hard_names(&count);
        else if (strcasecmp(name.text, "all") == 0)
            names = ss_category_builtin_names(&count);
        for (size_t i = 0; i < count; i++)
            SS_TRY(add_builtin(supply, names[i], err));
    }
    return SS_OK;
}

static ss_status add_file(ss_env *env, const ss_robot_options *options, ss_error *err)
{
    SS_TRY(ss_source_open(options->scenarios, &env->observer, &env->source, err));
    SS_TRY(ss_source_select(env->source, options->selection, err));
    env->environment.test_count = ss_source_count(env->source);
    if (env->environment.test_count == 0)
        return ss_fail(err, SS_EINPUT, "%s: the selection has no scenario", options->scenarios);
    env->origins = calloc(env->environment.test_count, sizeof *env->origins);
    if (!env->origins)
        return ss_fail_memory(err);
    for (ss_source_block block = {.count = 1}; block.count > 0;) {
        SS_TRY(ss_source_next(env->source, &block, err));
        for (size_t i = 0; i < block.count; i++) {
            env->origins[env->supply.scenarios.count] =
                (ss_scenario_origin){block.category, block.rows[i]};
            SS_TRY(ss_supply_add_scenario(&env->supply, block.scenarios[i], err));
        }
    }
    return SS_OK;
}

/* A text is a file's name if there is such a file, or if it cannot be a list of categories. */
static ss_status add_scenarios(ss_env *env, const ss_robot_options *options, ss_error *err)
{
    const char *text = options->scenarios;
    if (!text)
        return ss_fail(err, SS_EUSAGE, "name the scenarios: a category, a spec or a file");
    struct stat found;
    bool is_file = strpbrk(text, "./") || (stat(text, &found) == 0 && S_ISREG(found.st_mode));
    const char *extension = strrchr(text, '.');
    if (is_file && !(extension && strcasecmp(extension, ".ini") == 0))
        return add_file(env, options, err);
    if (options->selection)
        return ss_fail(err, SS_EUSAGE, "a selection needs a study or a scenario file");
    if (!is_file)
        return add_categories(&env->supply, text, err);
    ss_category *category = NULL;
    SS_TRY(ss_category_read(text, &category, err));
    return ss_supply_add_category(&env->supply, category, err);
}

static ss_status create(const ss_observer *observer, ss_env **env, ss_error *err)
{
    *env = calloc(1, sizeof **env);
    if (!*env)
        return ss_fail_memory(err);
    if (observer)
        (*env)->observer = *observer;
    return SS_OK;
}

static ss_status keep_unless_failed(ss_status status, ss_env **env)
{
    if (status != SS_OK) {
        ss_env_close(*env);
        *env = NULL;
    }
    return status;
}

static ss_status set_up(ss_env *env, const ss_robot_options *options, size_t worlds, ss_error *err)
{
    SS_TRY(ss_robot_rules_parse(options, &env->rules, err));
    SS_TRY(
        ss_scenario_task_open(&env->environment, options, &env->rules, &env->supply, worlds, err));
    return add_scenarios(env, options, err);
}

ss_status ss_env_open(const ss_robot_options *options, size_t worlds, const ss_observer *observer,
                      ss_env **env, ss_error *err)
{
    SS_NEED_OUTPUT(env);
    ss_robot_options taken = ss_robot_defaults();
    SS_TAKE_OPTIONS(taken, options);
    SS_TRY(ss_threads_begin(NULL, err));
    SS_TRY(create(observer, env, err));
    return keep_unless_failed(set_up(*env, &taken, worlds, err), env);
}

ss_status ss_env_open_crowdnav(const ss_crowdnav_options *options, size_t worlds,
                               const ss_observer *observer, ss_env **env, ss_error *err)
{
    SS_NEED_OUTPUT(env);
    ss_crowdnav_options taken = ss_crowdnav_defaults();
    SS_TAKE_OPTIONS(taken, options);
    SS_TRY(ss_threads_begin(NULL, err));
    SS_TRY(create(observer, env, err));
    (*env)->is_crowdnav = true;
    return keep_unless_failed(ss_crowdnav_task_open(&(*env)->environment, &taken, worlds, err),
                              env);
}

void ss_env_close(ss_env *env)
{
    if (!env)
        return;
    ss_environment_free(&env->environment);
    ss_supply_free(&env->supply);
    ss_robot_rules_free(&env->rules);
    ss_source_close(env->source);
    free(env->origins);
    free(env);
}

const ss_env_state *ss_env_get_state(const ss_env *env)
{
    return env ? &env->environment.shown : NULL;
}

ss_status ss_env_reset(ss_env *env, const int64_t *seeds, const uint8_t *chosen, ss_error *err)
{
    SS_NEED(env);
    return ss_environment_reset(&env->environment, seeds, chosen, err);
}

ss_status ss_env_step(ss_env *env, const double *actions, ss_error *err)
{
    SS_NEED(env);
    return ss_environment_step(&env->environment, actions, err);
}

ss_status ss_env_look_ahead(const ss_env *env, size_t world, const double *actions, size_t count,
                            float *observations, double *rewards, uint8_t *ends, ss_error *err)
{
    SS_NEED(env);
    SS_NEED(actions);
    SS_NEED(observations);
    SS_NEED(rewards);
    SS_NEED(ends);
    return ss_crowdnav_look_ahead(&env->environment, world, actions, count, observations, rewards,
                                  ends, err);
}

ss_status ss_env_render(const ss_env *env, size_t world, size_t side, uint8_t *pixels,
                        ss_error *err)
{
    SS_NEED(env);
    SS_NEED(pixels);
    SS_TRY(ss_environment_check_world(&env->environment, world, err));
    ss_world_view view = env->environment.task->view(&env->environment, world);
    return ss_world_frame_draw(&view, side, pixels, err);
}
