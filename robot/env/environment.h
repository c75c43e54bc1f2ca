/* What all environments share: their arrays, seeds, resets and test runs. A task supplies the
 * worlds themselves. */
#ifndef SS_ROBOT_ENV_ENVIRONMENT_H
#define SS_ROBOT_ENV_ENVIRONMENT_H

#include "core/motion/trajectory.h"
#include "robot/model/measures.h"

/** Which episode a world is to start. */
typedef struct ss_episode_choice {
    bool is_test;
    uint64_t seed;
    uint64_t number; /* from 0: of the seed's training episodes, or of the test episodes */
} ss_episode_choice;

/** A world at one moment, for drawing. */
typedef struct ss_world_view {
    const ss_scenario *scenario; /* or NULL */
    ss_box area;                 /* m: what to show if there is no scenario */
    const ss_body *bodies;       /* the robot, and then the people */
    size_t body_count;
    ss_vec2 heading, goal;
    ss_episode_end end;
    const float *ray_lengths;
    size_t rays;
} ss_world_view;

/** A test episode's result, with the sums that only some tasks have. */
typedef struct ss_test_episode {
    ss_robot_result result;
    double reward;                  /* summed; CrowdNav's is discounted */
    double discomfort_steps, steps; /* as CrowdNav counts them; 0 in other tasks */
    ss_trajectory *run;             /* for `take_run`, which may take it and leave {0} */
} ss_test_episode;

typedef struct ss_environment ss_environment;

/** `start` and `step` fill in the observation, and `step` the reward and the end. */
typedef struct ss_env_task {
    ss_status (*start)(ss_environment *env, size_t world, ss_episode_choice choice, ss_error *err);
    /** Steps the worlds that are running. */
    ss_status (*step)(ss_environment *env, const double *actions, ss_error *err);
    /** Judges the first `count` worlds, which have ended. */
    ss_status (*finish)(ss_environment *env, size_t count, ss_test_episode *episodes,
                        ss_error *err);
    ss_world_view (*view)(const ss_environment *env, size_t world);
    void (*free)(void *worlds);
} ss_env_task;

/** Starts as {0}. */
struct ss_environment {
    const ss_env_task *task;
    void *worlds;       /* the task's own */
    bool steers_itself; /* an algorithm steers the robots */
    size_t test_count;  /* how many test episodes there are; 0 if there is no limit */
    /** If set, it is given each test episode of a scenario as it is finished, with its trajectory.
     */
    ss_status (*take_run)(void *context, size_t number, const ss_test_episode *episode,
                          ss_error *err);
    void *run_context;
    bool hides_progress; /* its test is part of a longer task */
    ss_env_state shown;
    float *low, *high, *observations;
    double *rewards;
    uint8_t *ends;
    struct ss_world_progress *progress;
};

/** For a task: makes the arrays, whose bounds it must then set. */
ss_status ss_environment_allocate(ss_environment *env, size_t worlds, size_t observation_size,
                                  double time_step, ss_error *err);
void ss_environment_free(ss_environment *env);

static inline float *ss_environment_observation(const ss_environment *env, size_t world)
{
    return env->observations + world * env->shown.observation_size;
}

/* As ss_env_reset and ss_env_step. */
ss_status ss_environment_reset(ss_environment *env, const int64_t *seeds, const uint8_t *chosen,
                               ss_error *err);
ss_status ss_environment_step(ss_environment *env, const double *actions, ss_error *err);

/** Fails unless the world exists and has been reset. */
ss_status ss_environment_check_world(const ss_environment *env, size_t world, ss_error *err);
/** Fails unless both numbers of an action are finite. `row` appears in the message. */
ss_status ss_action_check(const double *actions, size_t row, ss_error *err);

/** Runs test episodes 0 to count - 1, as many at a time as there are worlds. */
ss_status ss_environment_test(ss_environment *env, const ss_evaluation_options *options,
                              size_t count, const ss_observer *observer, ss_test_episode *episodes,
                              ss_error *err);

#endif
