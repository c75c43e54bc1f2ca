/* Matching a trajectory's people to a scenario's agents, and counting the goals they reach. */
#ifndef SS_CORE_MOTION_TRACK_MATCHING_H
#define SS_CORE_MOTION_TRACK_MATCHING_H

#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

/** Finds the agent that is not yet `taken` and starts where the person's `first` sample is, and
 *  marks it taken. Agent `likely` is tried before the others. Fails with SS_EINPUT. */
ss_status ss_match_person(const ss_scenario *scenario, bool *taken, const char *id, ss_sample first,
                          size_t likely, size_t *agent, ss_error *err);

/** Fails with SS_EINPUT unless there is a person for each agent. */
ss_status ss_match_check_count(const ss_scenario *scenario, size_t people, ss_error *err);

/** Puts the tracks in the order of the agents, and gives them the agents' radii. */
ss_status ss_match_tracks(const ss_scenario *scenario, ss_trajectory *trajectory, ss_error *err);

/** Updates the count of goals reached, `before`, for an agent now at `position`. Files round their
 *  numbers, and an agent turns or leaves as soon as it touches a goal. So there is a tolerance of 1
 *  mm for earlier goals, and for the last goal if `track_end` is true. */
uint32_t ss_goals_passed(const ss_scenario *scenario, size_t agent, uint32_t before,
                         ss_vec2 position, bool track_end);

/** The centre of the goal that an agent heads for after `passed` goals, or else of its last. */
ss_vec2 ss_current_goal(const ss_scenario *scenario, size_t agent, uint32_t passed);

/** How many of its goals an agent has reached by the end of its track. */
uint32_t ss_goals_reached(const ss_scenario *scenario, size_t agent, const ss_track *track);

/** The number of samples up to and including a planned agent's arrival; 0 if it never arrives. */
size_t ss_samples_to_arrival(const ss_scenario *scenario, size_t agent, const ss_track *track);

#endif
