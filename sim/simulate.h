/* Running a steering algorithm on planned scenarios (see ss_scenario_plan). */
#ifndef SS_SIM_SIMULATE_H
#define SS_SIM_SIMULATE_H

#include "core/motion/outcome.h"
#include "core/motion/trajectory.h"
#include "sim/algorithm.h"

/** A scenario with more agents than this is a crowd: it gets all vector lanes to itself. */
enum { SS_CROWD_THRESHOLD = 24 };

/** Fills outcomes[i] for scenarios[i]. An outcome depends on its scenario and the algorithm alone.
 *  Small scenarios run on the calling thread, best 250 or more to a call, and calls may run side
 *  by side; a crowd is spread over `threads`. The observer hears warnings, and a crowd's progress.
 */
ss_status ss_simulate_batch(ss_scenario *const *scenarios, size_t count,
                            const ss_algorithm *algorithm, int threads, const ss_observer *observer,
                            ss_outcome *outcomes, ss_error *err);

/** The same run of one scenario, recorded: a track for each agent, up to its arrival. */
ss_status ss_simulate_trace(ss_scenario *scenario, const ss_algorithm *algorithm, int threads,
                            const ss_observer *observer, ss_trajectory *trajectory,
                            ss_outcome *outcome, ss_error *err);

#endif
