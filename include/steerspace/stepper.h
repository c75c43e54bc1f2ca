/* Steering the agents yourself, a batch of scenarios at a time (docs/stepping.md).
 * One thread at a time may use a stepper. */
#ifndef STEERSPACE_STEPPER_H
#define STEERSPACE_STEPPER_H

#include <steerspace/table.h>

typedef struct ss_stepper ss_stepper;

/** Start from ss_stepper_defaults(). */
typedef struct ss_stepper_options {
    size_t size;           /**< of this struct, so that later versions can add to it */
    const char *selection; /**< CATEGORY, CATEGORY/INDEX or a set such as "failure"; NULL: all */
    /** The algorithm that steers all but each scenario's reference agent. NULL: you steer all. */
    const char *others;
    size_t agents; /**< rows of a MovingAI .scen in each scenario; 0: ten */
    /** Runs of each scenario, up to 100; a batch comes once for each. 0: as many as the study has,
     *  or else one. */
    size_t repeats;
    /** Limits on each agent that you steer, in m/s and m/s^2; 0: none. */
    double max_speed, max_acceleration;
} ss_stepper_options;

static inline ss_stepper_options ss_stepper_defaults(void)
{
    ss_stepper_options options = {sizeof options, NULL, NULL, 0, 0, 0, 0};
    return options;
}

/** The current frame of n scenarios with A agents and O obstacles, in metres and seconds. The
 *  stepper owns it and updates it at each step. It is valid until the next batch starts. Later
 *  versions may add members at its end. */
typedef struct ss_stepper_batch {
    size_t scenario_count, agent_count, obstacle_count;
    size_t walking_count; /**< agents that take the next step; at 0 the batch is done */
    double time, time_step;
    const char *category; /**< "" if the file is not a study */

    const int64_t *index;          /**< [n] */
    const int64_t *agent_offset;   /**< [n + 1]; agent_offset[i] is a reference agent */
    const int64_t *obstacle_range; /**< [n, 2]: the first, and one past the last */
    const double *obstacle_box;    /**< [O, 4]; of a circle or polygon, its bounding box */

    const uint8_t *walking;            /**< [A] */
    const double *position, *velocity; /**< [A, 2] */
    const double *goal;                /**< [A, 2]: the nearest point of the current goal */
    const double *path_point;          /**< [A, 2]: the next point of the shortest path */
    const double *radius;              /**< [A] */
    const double *speed;               /**< [A]: desired; 0 for an agent with no path */

    size_t repeat; /**< which repeat of its scenarios this batch is; 0: the scenarios themselves */
} ss_stepper_batch;

struct ss_env_state;

/** A policy for the functions that choose the scenarios and step them, such as ss_search. They then
 *  work on the calling thread alone. They call `act` if their option `robot` is set, and otherwise
 *  `steer`; the other may be NULL. */
typedef struct ss_policy {
    size_t size;        /**< of this struct, so that later versions can add to it */
    const char *name;   /**< under which its results are stored */
    const char *others; /**< as in ss_stepper_options; NULL for a robot */
    /** Fills in the velocities, as for ss_stepper_step. A batch is new if its time is 0; its
     *  category is "". Return false to cancel. */
    bool (*steer)(void *context, const ss_stepper_batch *batch, double *velocities);
    void *context;
    /** Fills in a robot's actions, as the policy of ss_evaluation_options does. The number of
     *  worlds may change from call to call. */
    bool (*act)(void *context, const struct ss_env_state *state, double *actions);
} ss_policy;

/** Opens a study or any scenario file. `options` and `observer` may be NULL. */
SS_API ss_status ss_stepper_open(const char *file, const ss_stepper_options *options,
                                 const ss_observer *observer, ss_stepper **stepper, ss_error *err);

/** Starts the next batch; *batch is NULL after the last. The previous batch must be finished. */
SS_API ss_status ss_stepper_next(ss_stepper *stepper, const ss_stepper_batch **batch,
                                 ss_error *err);

/** Takes one step. `velocities` is [A, 2], or with `others`, [n, 2] for the reference agents.
 *  Rows of agents that are not walking are ignored. A velocity that is NaN or absurd fails its
 *  scenario, with a warning. */
SS_API ss_status ss_stepper_step(ss_stepper *stepper, const double *velocities, ss_error *err);

/** A row for each scenario done so far: category, index, quality, solved, collisions, arrived,
 *  clean and deepest, all of repeat 0; then mean_quality and clean_share, over its repeats.
 *  With `others`, the robot's measures of docs/robots.md follow, also of repeat 0. */
SS_API ss_status ss_stepper_results(const ss_stepper *stepper, ss_table **table, ss_error *err);

/** Stores the results in the study as those of an algorithm called `name`. Every category that was
 *  started must be finished. `force` replaces existing results of that name. With `others`, they
 *  are ranked only among robots of the same protocol. */
SS_API ss_status ss_stepper_store(ss_stepper *stepper, const char *name, bool force, ss_error *err);

SS_API void ss_stepper_close(ss_stepper *stepper); /**< accepts NULL */

#endif
