#include "robot/env/environment.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_WORLDS = 1 << 16 };

typedef struct ss_world_progress {
    bool is_started;
    bool has_ended; /* before the present step */
    ss_episode_choice next;
} ss_world_progress;

ss_status ss_environment_allocate(ss_environment *env, size_t worlds, size_t observation_size,
                                  double time_step, ss_error *err)
{
    if (worlds < 1 || worlds > MAX_WORLDS)
        return ss_fail(err, SS_EUSAGE, "an environment has 1 to %d worlds, not %lld", MAX_WORLDS,
                       (long long)worlds);
    env->low = calloc(observation_size, sizeof *env->low);
    env->high = calloc(observation_size, sizeof *env->high);
    env->observations = calloc(worlds * observation_size, sizeof *env->observations);
    env->rewards = calloc(worlds, sizeof *env->rewards);
    env->ends = calloc(worlds, sizeof *env->ends);
    env->progress = calloc(worlds, sizeof *env->progress);
    if (!env->low || !env->high || !env->observations || !env->rewards || !env->ends ||
        !env->progress)
        return ss_fail_memory(err);
    for (size_t world = 0; world < worlds; world++)
        env->progress[world].next.seed = world;
    env->shown = (ss_env_state){worlds,    observation_size,  time_step,    env->low,
                                env->high, env->observations, env->rewards, env->ends};
    return SS_OK;
}

void ss_environment_free(ss_environment *env)
{
    if (env->worlds)
        env->task->free(env->worlds);
    free(env->low);
    free(env->high);
    free(env->observations);
    free(env->rewards);
    free(env->ends);
    free(env->progress);
    *env = (ss_environment){0};
}

static ss_status start(ss_environment *env, size_t world, ss_episode_choice choice, ss_error *err)
{
    env->progress[world].is_started = false;
    env->rewards[world] = 0;
    env->ends[world] = SS_EPISODE_RUNNING;
    SS_TRY(env->task->start(env, world, choice, err));
    env->progress[world].is_started = true;
    return SS_OK;
}

static ss_status start_next(ss_environment *env, size_t world, ss_error *err)
{
    ss_episode_choice choice = env->progress[world].next;
    env->progress[world].next.number++;
    return start(env, world, choice, err);
}

ss_status ss_environment_reset(ss_environment *env, const int64_t *seeds, const uint8_t *chosen,
                               ss_error *err)
{
    for (size_t world = 0; world < env->shown.world_count; world++) {
        if (chosen && !chosen[world])
            continue;
        if (seeds && seeds[world] >= 0)
            env->progress[world].next = (ss_episode_choice){.seed = (uint64_t)seeds[world]};
        SS_TRY(start_next(env, world, err));
    }
    return SS_OK;
}

ss_status ss_environment_check_world(const ss_environment *env, size_t world, ss_error *err)
{
    if (world >= env->shown.world_count)
        return ss_fail(err, SS_EUSAGE, "there is no world %zu among %zu", world,
                       env->shown.world_count);
    return env->progress[world].is_started ? SS_OK
                                           : ss_fail(err, SS_EUSAGE, "reset the environment first");
}

ss_status ss_action_check(const double *actions, size_t row, ss_error *err)
{
    const double *action = actions + 2 * row;
    return isfinite(action[0]) && isfinite(action[1])
               ? SS_OK
               : ss_fail(err, SS_EUSAGE, "action %zu is (%g, %g); it must be finite", row,
                         action[0], action[1]);
}

static ss_status step_running(ss_environment *env, const double *actions, ss_error *err)
{
    if (!actions && !env->steers_itself)
        return ss_fail(err, SS_EUSAGE, "a step needs actions");
    for (size_t world = 0; !env->steers_itself && world < env->shown.world_count; world++)
        if (env->ends[world] == SS_EPISODE_RUNNING)
            SS_TRY(ss_action_check(actions, world, err));
    return env->task->step(env, actions, err);
}

ss_status ss_environment_step(ss_environment *env, const double *actions, ss_error *err)
{
    size_t worlds = env->shown.world_count;
    for (size_t world = 0; world < worlds; world++) {
        SS_TRY(ss_environment_check_world(env, world, err));
        env->progress[world].has_ended = env->ends[world] != SS_EPISODE_RUNNING;
    }
    SS_TRY(step_running(env, actions, err));
    for (size_t world = 0; world < worlds; world++)
        if (env->progress[world].has_ended)
            SS_TRY(start_next(env, world, err));
    return SS_OK;
}

static ss_status run_to_the_end(ss_environment *env, const ss_evaluation_options *options,
                                double *actions, const ss_observer *observer, ss_error *err)
{
    while (memchr(env->ends, SS_EPISODE_RUNNING, env->shown.world_count)) {
        if (!env->steers_itself && !options->policy(options->context, &env->shown, actions))
            return ss_fail(err, SS_ECANCELLED, "the policy stopped the evaluation");
        SS_TRY(step_running(env, actions, err));
        SS_TRY(ss_progress(observer, "", 0, 0, err));
    }
    return SS_OK;
}

static ss_status test_all(ss_environment *env, const ss_evaluation_options *options, size_t count,
                          double *actions, const ss_observer *observer, ss_test_episode *episodes,
                          ss_error *err)
{
    size_t worlds = env->shown.world_count;
    for (size_t first = 0; first < count; first += worlds) {
        size_t size = count - first < worlds ? count - first : worlds;
        /* Worlds that are left over must not run. */
        memset(env->ends, SS_EPISODE_TIMEOUT, worlds);
        for (size_t world = 0; world < size; world++)
            SS_TRY(start(env, world, (ss_episode_choice){true, options->seed, first + world}, err));
        SS_TRY(run_to_the_end(env, options, actions, observer, err));
        SS_TRY(env->task->finish(env, size, episodes + first, err));
        for (size_t number = first; env->take_run && number < first + size; number++)
            SS_TRY(env->take_run(env->run_context, number, &episodes[number], err));
        if (!env->hides_progress)
            SS_TRY(ss_progress(observer, "evaluating", first + size, count, err));
    }
    return SS_OK;
}

ss_status ss_environment_test(ss_environment *env, const ss_evaluation_options *options,
                              size_t count, const ss_observer *observer, ss_test_episode *episodes,
                              ss_error *err)
{
    if (!options->policy && !env->steers_itself)
        return ss_fail(err, SS_EUSAGE, "an evaluation needs a policy or an algorithm");
    double *actions = calloc(2 * env->shown.world_count, sizeof *actions);
    if (!actions)
        return ss_fail_memory(err);
    ss_status status = test_all(env, options, count, actions, observer, episodes, err);
    for (size_t world = 0; world < env->shown.world_count; world++)
        env->progress[world].is_started = false;
    free(actions);
    return status;
}
