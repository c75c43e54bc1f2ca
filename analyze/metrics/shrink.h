/* Removing agents and obstacles from a scenario for as long as it still fails. */
#ifndef SS_ANALYZE_METRICS_SHRINK_H
#define SS_ANALYZE_METRICS_SHRINK_H

#include "core/scenario/scenario.h"

typedef struct ss_shrinker {
    /** Runs a planned scenario, and says whether it fails. */
    ss_status (*fails)(void *context, ss_scenario *scenario, bool *fails, ss_error *err);
    void *context;
    bool keeps_reference; /* the reference agent is never removed */
    const ss_observer *observer;
} ss_shrinker;

/** Shrinks a planned scenario that fails, by delta debugging: it tries to remove runs of agents or
 *  obstacles, and halves their length. *out is planned and 1-minimal: without any one agent (but
 *  the last) or obstacle it no longer fails. What is left keeps its order, places and headings. */
ss_status ss_shrink_scenario(const ss_shrinker *shrinker, const ss_scenario *scenario,
                             ss_scenario **out, ss_error *err);

#endif
