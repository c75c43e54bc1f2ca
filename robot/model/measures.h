/* A robot's own measures, after Francis et al., "Principles and guidelines for evaluating social
 * robot navigation algorithms", 2023. docs/robots.md defines them. */
#ifndef SS_ROBOT_MODEL_MEASURES_H
#define SS_ROBOT_MODEL_MEASURES_H

#include "core/scenario/scenario.h"
#include "core/text/table.h"
#include "sim/agent_observation.h"

#include <steerspace/robot.h>

#define SS_PERSONAL_SPACE 0.5 /* m between the edges of the robot and a person */

typedef enum ss_robot_measure {
    SS_ROBOT_SUCCESS,
    SS_ROBOT_COLLISION,
    SS_ROBOT_TIMEOUT,
    SS_ROBOT_SPL,
    SS_ROBOT_TIME, /* this and those below are averaged over the successes only */
    SS_ROBOT_LEAST_DISTANCE,
    SS_ROBOT_PERSONAL_SPACE,
    SS_ROBOT_JERK,
    SS_ROBOT_DELAY,
    SS_ROBOT_MEASURES
} ss_robot_measure;

typedef struct ss_robot_measure_kind {
    ss_column column; /* of a mean; its name is also that of the dataset */
    const char *units;
} ss_robot_measure_kind;

extern const ss_robot_measure_kind ss_robot_measures[SS_ROBOT_MEASURES];

static inline bool ss_robot_measure_is_flag(size_t measure)
{
    return measure <= SS_ROBOT_TIMEOUT;
}

/** One episode's measures, or their means. The least distance and delay are NAN with no people. */
typedef struct ss_robot_result {
    double values[SS_ROBOT_MEASURES];
} ss_robot_result;

static inline ss_episode_end ss_robot_result_end(const ss_robot_result *result)
{
    return result->values[SS_ROBOT_SUCCESS] != 0     ? SS_EPISODE_SUCCESS
           : result->values[SS_ROBOT_COLLISION] != 0 ? SS_EPISODE_COLLISION
                                                     : SS_EPISODE_TIMEOUT;
}

/** "success", "collision" or "timeout". */
static inline const char *ss_episode_end_name(ss_episode_end end)
{
    return ss_robot_measures[SS_ROBOT_SUCCESS + (end - SS_EPISODE_SUCCESS)].column.name;
}

/** The sums over an episode so far. */
typedef struct ss_robot_tally {
    ss_episode_end end;
    uint32_t steps, personal_steps;
    double time_step;      /* s */
    double walked;         /* m */
    double least_distance; /* m */
    double jerk;           /* m/s^3, summed over all steps but the first */
    ss_vec2 velocity, acceleration;
} ss_robot_tally;

ss_robot_tally ss_robot_tally_start(ss_vec2 velocity, double time_step);

/** Counts a step taken at `velocity` (m/s), which left `gap` metres to the nearest person. */
void ss_robot_tally_add(ss_robot_tally *tally, ss_vec2 velocity, double gap);

/** Counts a step of a scenario, given the bodies after it, the robot's first. Sets the end if the
 *  robot collided or walks no more. */
void ss_robot_tally_add_frame(ss_robot_tally *tally, const ss_map *map, const ss_body *bodies,
                              size_t count, bool arrived);

/** The result of an episode that has ended. `least_walk` is in metres and `delay` in seconds. */
ss_robot_result ss_robot_tally_result(const ss_robot_tally *tally, double least_walk, double delay);

/** The delay (s) per person, given the steps that all the people took with and without a robot. */
double ss_people_delay(const ss_scenario *scenario, uint64_t steps, uint64_t steps_alone);

ss_robot_result ss_robot_results_mean(const ss_robot_result *results, size_t count);

/** Adds a column for each measure: for means, or else for single episodes. */
void ss_robot_add_columns(ss_table *table, bool of_means);
void ss_robot_put_result(ss_table *table, const ss_robot_result *result, bool is_mean);

#endif
