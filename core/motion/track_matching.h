/* Which agent of a scenario a person in a trajectory is, and how far along its goals. */
#ifndef SS_CORE_MOTION_TRACK_MATCHING_H
#define SS_CORE_MOTION_TRACK_MATCHING_H

#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

/** Finds the agent that is not yet `taken` and starts where the person's `first` sample is, and
 *  marks it taken. Agent `likely` is tried before the others. Fails with SS_EINPUT. */
ss_status ss_match_person(const ss_scenario *scenario, bool *taken, int64_t id, ss_sample first,
                          size_t likely, size_t *agent, ss_error *err);

/** Fails with SS_EINPUT unless there is a person for each agent. */
ss_status ss_match_check_count(const ss_scenario *scenario, size_t people, ss_error *err);

/** Puts the tracks in the order of the agents, and gives them the agents' radii. */
ss_status ss_match_tracks(const ss_scenario *scenario, ss_trajectory *trajectory, ss_error *err);

/** How many goals an agent has reached at `position`, having reached `before` until then. Files
 *  round their numbers, and an agent turns away or vanishes the moment it touches a goal; so a
 *  millimetre is forgiven for earlier goals, and for the last at the `track_end`. */
uint32_t ss_goals_passed(const ss_scenario *scenario, size_t agent, uint32_t before,
                         ss_vec2 position, bool track_end);

/** The centre of the goal that an agent heads for after `passed` goals, or else of its last. */
ss_vec2 ss_current_goal(const ss_scenario *scenario, size_t agent, uint32_t passed);

/** How many of its goals an agent has reached by the end of its track. */
uint32_t ss_goals_reached(const ss_scenario *scenario, size_t agent, const ss_track *track);

/** The samples of a planned agent's track up to and with its arrival; 0 if it never arrives. */
size_t ss_samples_to_arrival(const ss_scenario *scenario, size_t agent, const ss_track *track);

#endif
