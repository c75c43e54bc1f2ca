/* Building, rating, simulating, scoring and drawing one scenario in memory (docs/c-library.md).
 * Lengths are in metres and times in seconds. `options` and `observer` may be NULL. A call that
 * fails leaves the scenario as it was. Threads may share a scenario while none changes it. */
#ifndef STEERSPACE_SCENARIO_H
#define STEERSPACE_SCENARIO_H

#include <steerspace/table.h>

#include <math.h>

typedef struct ss_scenario ss_scenario;

/** Start from ss_scenario_defaults(). Each function ignores the other functions' options. */
typedef struct ss_scenario_options {
    size_t size;            /**< of this struct, so that later versions can add to it */
    int threads;            /**< 0: all */
    const char *where;      /**< generate: a further constraint, such as "agents <= 6" */
    const char *selection;  /**< read: CATEGORY/INDEX, if the file holds several scenarios */
    size_t agents;          /**< read: rows of a MovingAI .scen in each scenario; 0: ten */
    const char *paths;      /**< rate: "exact" (NULL) or "grid" */
    const char *model;      /**< rate: a file from ss_train; NULL: the built-in model */
    const char *algorithms; /**< pictures: a panel for each one's run; NULL: the shortest paths */
    bool interactions;      /**< pictures: mark the expected interactions */
    bool whole;             /**< pictures: show all of a large map */
    bool force;             /**< write: replace the file */
    /** simulate: NULL, or a policy (<steerspace/stepper.h>) in place of the algorithm. */
    const struct ss_policy *policy;
    const struct ss_robot_options *robot; /**< simulate: as in ss_study_options */
} ss_scenario_options;

static inline ss_scenario_options ss_scenario_defaults(void)
{
    static ss_scenario_options zero;
    ss_scenario_options options = zero;
    options.size = sizeof options;
    return options;
}

/* ---- Getting a scenario ---- */

/** One with no agents and no obstacles. */
SS_API ss_status ss_scenario_new(ss_scenario **scenario, ss_error *err);

/** The one that a study with this seed has at this index. `category` is a spec's text if it has a
 *  newline, a spec's file if it has a '/' or ends in .ini, and otherwise a built-in name. */
SS_API ss_status ss_scenario_generate(const char *category, uint64_t seed, int64_t index,
                                      const ss_scenario_options *options, ss_scenario **scenario,
                                      ss_error *err);

/** From a study or any scenario file. */
SS_API ss_status ss_scenario_read(const char *file, const ss_scenario_options *options,
                                  const ss_observer *observer, ss_scenario **scenario,
                                  ss_error *err);

/** From the text of a JSON scenario file that holds one scenario. */
SS_API ss_status ss_scenario_parse(const char *json, ss_scenario **scenario, ss_error *err);

SS_API void ss_scenario_free(ss_scenario *scenario); /**< accepts NULL */

/* ---- Changing it. Agents and obstacles are numbered from 0; agent 0 is the reference agent. ----
 */

/** Start from ss_walker_defaults(). */
typedef struct ss_walker_options {
    size_t size; /**< of this struct, so that later versions can add to it */
    double x, y, goal_x, goal_y;
    double radius;
    double speed;         /**< desired */
    double heading;       /**< rad from +x toward +y; NAN: along its path */
    double initial_speed; /**< along the heading */
    int32_t group;        /**< -1: its own number, as in a file that names no group */
    /** If `goal_count` is not 0, these replace goal_x and goal_y. Each row is a box to reach in
     * turn, and the desired speed on the way, or NAN for `speed`: xmin, ymin, xmax, ymax, speed. */
    const double *goals;
    size_t goal_count;
} ss_walker_options;

static inline ss_walker_options ss_walker_defaults(void)
{
    ss_walker_options options = {sizeof options, 0, 0, 0, 0, 0.5, 1.33, NAN, 0, -1, NULL, 0};
    return options;
}

/** The number that makes ss_scenario_set_agent append. */
enum { SS_APPEND = -1 };

SS_API ss_status ss_scenario_set_agent(ss_scenario *scenario, int64_t agent,
                                       const ss_walker_options *walker, ss_error *err);

/** `shape` says what the numbers are: "box" (xmin, ymin, xmax, ymax), "circle" (x, y, radius) or
 *  "polygon" (x and y of each vertex). */
SS_API ss_status ss_scenario_add_obstacle(ss_scenario *scenario, const char *shape,
                                          const double *numbers, size_t count, ss_error *err);

/* The later ones move down by one. */
SS_API ss_status ss_scenario_remove_agent(ss_scenario *scenario, int64_t agent, ss_error *err);
SS_API ss_status ss_scenario_remove_obstacle(ss_scenario *scenario, int64_t obstacle,
                                             ss_error *err);

/* ---- Using it. All but ss_scenario_table need at least one agent. ---- */

/** Reads it back as the table "agents", "goals", "obstacles", "vertices" or "paths". */
SS_API ss_status ss_scenario_table(const ss_scenario *scenario, const char *name, ss_table **table,
                                   ss_error *err);

/** *table has one row: the eight features, the complexity by the paper's weights, the predicted
 *  difficulty, and whether the scenario is unlike the model's training data. */
SS_API ss_status ss_scenario_rate(const ss_scenario *scenario, const ss_scenario_options *options,
                                  const ss_observer *observer, ss_table **table, ss_error *err);

/** Runs one algorithm. *outcome has one row, with a study's result columns. *positions, unless
 *  `positions` is NULL, has the columns time, id, x and y: each agent's steps up to its arrival.
 *  With `robot`, the run ends with the robot's episode, and the columns of its measures follow. */
SS_API ss_status ss_scenario_simulate(const ss_scenario *scenario, const char *algorithm,
                                      const ss_scenario_options *options,
                                      const ss_observer *observer, ss_table **outcome,
                                      ss_table **positions, ss_error *err);

/** Scores a run that was made elsewhere. `rows` is [row_count, 4]: time, id, x and y. As in a
 *  file, each id must start where an agent does. Messages count rows from 1. *outcome is as above.
 * *agents, unless `agents` is NULL, is the table of ss_score, with all metrics. */
SS_API ss_status ss_scenario_score(const ss_scenario *scenario, const double *rows,
                                   size_t row_count, const ss_scenario_options *options,
                                   const ss_observer *observer, ss_table **outcome,
                                   ss_table **agents, ss_error *err);

/** Gives the bytes of a scenario file ("json", "steersuite" or "csv") or of a picture ("svg", "png"
 * or "pdf"). A NUL follows them, which *size does not count. Free *bytes with ss_free. */
SS_API ss_status ss_scenario_encode(const ss_scenario *scenario, const char *format,
                                    const ss_scenario_options *options, const ss_observer *observer,
                                    char **bytes, size_t *size, ss_error *err);

/** Writes such a file, in the format of its extension. */
SS_API ss_status ss_scenario_write(const ss_scenario *scenario, const char *file,
                                   const ss_scenario_options *options, const ss_observer *observer,
                                   ss_error *err);

SS_API void ss_free(void *bytes); /**< accepts NULL */

#endif
