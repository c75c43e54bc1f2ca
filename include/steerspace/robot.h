/* One robot among people, as environments for learning and for evaluation (docs/robots.md).
 * An environment holds any number of worlds. One thread at a time may use it. */
#ifndef STEERSPACE_ROBOT_H
#define STEERSPACE_ROBOT_H

#include <steerspace/table.h>

typedef struct ss_env ss_env;

/** A robot that is the reference agent of steerspace's scenarios.
 *  Start from ss_robot_defaults(). */
typedef struct ss_robot_options {
    size_t size;           /**< of this struct, so that later versions can add to it */
    const char *scenarios; /**< categories with commas, a spec, a study or a scenario file */
    const char *selection; /**< of a file, as for a stepper; NULL: all */
    const char *people;    /**< the algorithm that steers the other agents */
    const char *algorithm; /**< if not NULL, it steers the robot, and actions are ignored */
    bool yielding;         /**< the people see the robot */
    bool unicycle;         /**< an action is a speed and a turn rate, and not a velocity */

    double max_speed;        /**< m/s; 0: the reference agent's desired speed */
    double max_acceleration; /**< m/s^2 */
    double max_turn_rate;    /**< rad/s */
    double time_step;        /**< s for which an action is held: a multiple of 0.05 */

    size_t nearest; /**< people in an observation */
    size_t lidar;   /**< rays in an observation */
    double range;   /**< m within which the robot senses */

    /** A step's reward is the sum of these, each times its quantity. */
    double reward_success, reward_collision;
    double reward_progress;       /**< for each metre gained along the path */
    double reward_time;           /**< for each second */
    double reward_personal_space; /**< for each second within 0.5 m of a person */
} ss_robot_options;

static inline ss_robot_options ss_robot_defaults(void)
{
    ss_robot_options options = {sizeof options,
                                "agent-interactions",
                                NULL,
                                "orca",
                                NULL,
                                false,
                                false,
                                0,
                                4,
                                2,
                                0.1,
                                5,
                                0,
                                10,
                                1,
                                -1,
                                0.1,
                                0,
                                -0.1};
    return options;
}

/** CrowdNav's simulation (Chen, Liu, Kreiss and Alahi, 2019). Start from ss_crowdnav_defaults(). */
typedef struct ss_crowdnav_options {
    size_t size;           /**< of this struct, so that later versions can add to it */
    const char *phase;     /**< "train", "val" or "test"; NULL: "train", but "test" to evaluate */
    const char *algorithm; /**< NULL, or "orca" to steer the robot and ignore the actions */
    size_t humans;
    bool square;         /**< square crossing, and not circle crossing */
    bool randomize;      /**< each human draws a speed and a radius */
    bool yielding;       /**< CrowdNav's `visible` */
    bool unicycle;       /**< an action is a speed and a turn, and not a velocity */
    bool rotated;        /**< observe the 13 numbers a human that CrowdNav's networks take */
    double safety_space; /**< m that "orca" adds to every radius */
} ss_crowdnav_options;

static inline ss_crowdnav_options ss_crowdnav_defaults(void)
{
    ss_crowdnav_options options = {sizeof options, NULL,  NULL,  5,     false,
                                   false,          false, false, false, 0};
    return options;
}

typedef enum ss_episode_end {
    SS_EPISODE_RUNNING,
    SS_EPISODE_SUCCESS,
    SS_EPISODE_COLLISION,
    SS_EPISODE_TIMEOUT
} ss_episode_end;

/** The worlds after the last call. The environment owns it, and the arrays never move. Later
 *  versions may add members at its end. */
typedef struct ss_env_state {
    size_t world_count, observation_size;
    double time_step;          /**< s */
    const float *low, *high;   /**< [observation_size]: the bounds of an observation */
    const float *observations; /**< [world_count, observation_size] */
    const double *rewards;     /**< [world_count] */
    const uint8_t *ends;       /**< [world_count]: each an ss_episode_end */
} ss_env_state;

/* `options` and `observer` may be NULL. Reset the worlds before the first step. */
SS_API ss_status ss_env_open(const ss_robot_options *options, size_t worlds,
                             const ss_observer *observer, ss_env **env, ss_error *err);
SS_API ss_status ss_env_open_crowdnav(const ss_crowdnav_options *options, size_t worlds,
                                      const ss_observer *observer, ss_env **env, ss_error *err);
SS_API void ss_env_close(ss_env *env); /**< accepts NULL */

SS_API const ss_env_state *ss_env_get_state(const ss_env *env);

/** Starts an episode in each world i for which chosen[i] is not 0, or in all if `chosen` is NULL.
 *  If seeds[i] is 0 or more, it is the first episode of that seed; if it is negative or `seeds` is
 *  NULL, it is the world's next one. Until it is given another, world i has the seed i. */
SS_API ss_status ss_env_reset(ss_env *env, const int64_t *seeds, const uint8_t *chosen,
                              ss_error *err);

/** Steps all worlds by `actions`, [world_count, 2], which must be finite. A world whose episode has
 *  ended ignores its action, and starts its next episode with a reward of 0. */
SS_API ss_status ss_env_step(ss_env *env, const double *actions, ss_error *err);

/** CrowdNav only: what each of `count` actions would give in one world, which does not change.
 *  Fills observations [count, observation_size], rewards [count] and ends [count]. */
SS_API ss_status ss_env_look_ahead(const ss_env *env, size_t world, const double *actions,
                                   size_t count, float *observations, double *rewards,
                                   uint8_t *ends, ss_error *err);

/** Draws a world from above into `pixels`, [side, side, 3] bytes of red, green and blue. */
SS_API ss_status ss_env_render(const ss_env *env, size_t world, size_t side, uint8_t *pixels,
                               ss_error *err);

/** Start from ss_evaluation_defaults(). */
typedef struct ss_evaluation_options {
    size_t size; /**< of this struct, so that later versions can add to it */
    /** Fills in actions [world_count, 2], or returns false to cancel. Rows of worlds that are not
     *  running are ignored. It may be NULL if an algorithm steers the robot. */
    bool (*policy)(void *context, const ss_env_state *state, double *actions);
    void *context;
    size_t episodes;   /**< 0: all of a file or of CrowdNav's phase, or 1000 drawn ones */
    uint64_t seed;     /**< of drawn scenarios, which are those of `generate` with this seed */
    const char *store; /**< the name under which the study keeps the results, or NULL */
    bool force;        /**< replace results of that name and protocol */
} ss_evaluation_options;

static inline ss_evaluation_options ss_evaluation_defaults(void)
{
    ss_evaluation_options options = {sizeof options, NULL, NULL, 0, 1, NULL, false};
    return options;
}

/** Runs test episodes. `summary` gets one row and `episodes` a row for each; either may be NULL.
 *  Reset the worlds before stepping them again. */
SS_API ss_status ss_env_evaluate(ss_env *env, const ss_evaluation_options *options,
                                 ss_table **summary, ss_table **episodes, ss_error *err);

#endif
