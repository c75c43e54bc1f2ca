/* Many scenarios stepped together, with a pause before each step for velocities from outside. */
#ifndef SS_SIM_LOCKSTEP_H
#define SS_SIM_LOCKSTEP_H

#include "core/motion/outcome.h"
#include "sim/agent_observation.h"
#include "sim/algorithm.h"

typedef struct ss_lockstep ss_lockstep;

/** Starts planned scenarios, which must outlive it. `others` steers each agent that is given no
 *  command; if it is NULL, every agent needs one before each step. */
ss_status ss_lockstep_create(ss_scenario *const *scenarios, size_t count,
                             const ss_algorithm *others, ss_lockstep **out, ss_error *err);
void ss_lockstep_free(ss_lockstep *run); /* accepts NULL */

/** Fills in the observation, and returns whether the agent takes the next step. */
bool ss_lockstep_observe(const ss_lockstep *run, size_t scenario, size_t agent,
                         ss_agent_observation *seen);

/* These three are as their namesakes in sim/worlds.h. */
size_t ss_lockstep_bodies(const ss_lockstep *run, size_t scenario, ss_body *bodies);
bool ss_lockstep_reference_arrived(const ss_lockstep *run, size_t scenario);
uint64_t ss_lockstep_others_steps(const ss_lockstep *run, size_t scenario);

/** Sets the next velocity (m/s) of an agent, unless it is done or has no path. */
void ss_lockstep_command(ss_lockstep *run, size_t scenario, size_t agent, ss_vec2 velocity);

ss_status ss_lockstep_advance(ss_lockstep *run, ss_error *err);

/** Scores the scenarios, once no agent takes another step. Faults are reported to the observer. */
void ss_lockstep_finish(ss_lockstep *run, const ss_observer *observer, ss_outcome *outcomes);

#endif
