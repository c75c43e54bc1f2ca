/* Scenarios that are stepped together, each of which can be replaced between any two steps. The
 * caller may steer the reference agents. A world's run depends on nothing in the other worlds. */
#ifndef SS_SIM_WORLDS_H
#define SS_SIM_WORLDS_H

#include "core/scenario/scenario.h"
#include "sim/agent_observation.h"
#include "sim/algorithm.h"

typedef struct ss_worlds ss_worlds;

/** Makes empty worlds. The algorithm must outlive them. If `hides_reference` is set, the other
 *  agents do not see the reference agent. */
ss_status ss_worlds_create(size_t count, const ss_algorithm *algorithm, bool hides_reference,
                           ss_worlds **out, ss_error *err);
void ss_worlds_free(ss_worlds *worlds); /* accepts NULL */

/** Starts a planned scenario in an empty world. It must live until the world is emptied. */
ss_status ss_worlds_start(ss_worlds *worlds, size_t world, const ss_scenario *scenario,
                          ss_error *err);
/** Does nothing if the world is empty. */
void ss_worlds_empty(ss_worlds *worlds, size_t world);

/* A step is ss_worlds_decide, any commands, and ss_worlds_move. */
void ss_worlds_decide(ss_worlds *worlds);
/** Replaces the velocity (m/s) that the reference agent chose. */
void ss_worlds_command(ss_worlds *worlds, size_t world, ss_vec2 velocity);
/** Gives all agents the velocities that they have in `from`, where the same scenario runs. */
void ss_worlds_copy_choices(ss_worlds *worlds, const ss_worlds *from, size_t world);
ss_status ss_worlds_move(ss_worlds *worlds, ss_error *err);

/** The velocity (m/s) that the reference agent chose. */
ss_vec2 ss_worlds_choice(const ss_worlds *worlds, size_t world);
ss_agent_observation ss_worlds_observe(const ss_worlds *worlds, size_t world);

/** Lists the reference agent, and then the others that took the last step or take the next.
 *  `bodies` needs room for all agents. Returns how many it listed. */
size_t ss_worlds_bodies(const ss_worlds *worlds, size_t world, ss_body *bodies);

bool ss_worlds_reference_arrived(const ss_worlds *worlds, size_t world);
void ss_worlds_remove_reference(ss_worlds *worlds, size_t world);

/** Whether any agent of any world took the last step, or has yet to take its first. */
bool ss_worlds_are_busy(const ss_worlds *worlds);
/** The steps taken so far, summed over all agents but the reference agent. */
uint64_t ss_worlds_others_steps(const ss_worlds *worlds, size_t world);

#endif
