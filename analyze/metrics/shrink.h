/* Removing agents and obstacles from a scenario for as long as it still fails. */
#ifndef SS_ANALYZE_METRICS_SHRINK_H
#define SS_ANALYZE_METRICS_SHRINK_H

#include "analyze/metrics/failure.h"
#include "sim/algorithm.h"

typedef struct ss_shrinker {
    /** Like ss_simulate_batch. The caller gives it, since `joint` cannot be run from this floor. */
    ss_status (*run)(ss_scenario *const *scenarios, size_t count, const ss_algorithm *algorithm,
                     int threads, const ss_observer *observer, ss_outcome *outcomes, ss_error *err);
    const ss_expr *failure;
    const ss_algorithm *algorithm; /* must still fail */
    const ss_algorithm *against;   /* NULL, or an algorithm that must not fail */
    int threads;
    const ss_observer *observer;
    uint64_t simulations; /* counted up by the calls below */
} ss_shrinker;

/** Runs one of the shrinker's algorithms on a planned scenario. */
ss_status ss_shrinker_run(ss_shrinker *shrinker, const ss_algorithm *algorithm,
                          ss_scenario *scenario, ss_outcome *outcome, ss_error *err);

/** Shrinks a planned scenario that fails, by delta debugging: it tries to remove runs of agents or
 *  obstacles, and halves their length. *out is planned and 1-minimal: without any one agent (but
 *  the last) or obstacle it no longer fails. What is left keeps its order, places and headings. */
ss_status ss_shrink_scenario(ss_shrinker *shrinker, const ss_scenario *scenario, ss_scenario **out,
                             ss_error *err);

#endif
