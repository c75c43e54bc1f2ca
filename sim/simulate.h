/* Running a steering algorithm on planned scenarios (see ss_scenario_plan). */
#ifndef SS_SIM_SIMULATE_H
#define SS_SIM_SIMULATE_H

#include "core/motion/outcome.h"
#include "core/motion/trajectory.h"
#include "sim/algorithm.h"

/** A scenario with more agents than this is a crowd, and is spread over all vector lanes. */
enum { SS_CROWD_THRESHOLD = 24 };

/** Fills outcomes[i] for scenarios[i]. An outcome depends only on its scenario and the algorithm.
 * Small scenarios run on the calling thread, fastest with 250 or more to a call, and calls may run
 * in parallel. A crowd uses `threads`. The observer gets warnings and a crowd's progress. */
ss_status ss_simulate_batch(ss_scenario *const *scenarios, size_t count,
                            const ss_algorithm *algorithm, int threads, const ss_observer *observer,
                            ss_outcome *outcomes, ss_error *err);

/** Runs one scenario in the same way, and records each agent's track up to its arrival. */
ss_status ss_simulate_trace(ss_scenario *scenario, const ss_algorithm *algorithm, int threads,
                            const ss_observer *observer, ss_trajectory *trajectory,
                            ss_outcome *outcome, ss_error *err);

/** Gives an empty trajectory a track for each agent, with its start at time 0. */
ss_status ss_record_start(const ss_scenario *scenario, ss_trajectory *trajectory, ss_error *err);

#endif
