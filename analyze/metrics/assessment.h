/* Measuring a whole run, with or without its scenario. */
#ifndef SS_ANALYZE_METRICS_ASSESSMENT_H
#define SS_ANALYZE_METRICS_ASSESSMENT_H

#include "analyze/metrics/metrics.h"
#include "analyze/metrics/shortfall.h"
#include "core/motion/outcome.h"

typedef struct ss_assessment {
    ss_metrics *agents; /* one for each track, in their order */
    size_t count;
    ss_shortfall *shortfalls; /* likewise; {0} for one that did not arrive */
    size_t breaches;          /* the agents that went into or through an obstacle */
    ss_outcome outcome; /* as the simulator would give it; with no scenario, track 0 is reference */
} ss_assessment;

/** `scenario` must be planned, and track i is its agent i, as ss_simulate_trace and
 *  ss_trajectory_read give them. Samples after an agent's arrival are ignored. If `scenario` is
 *  NULL, each whole track is measured among the trajectory's own obstacles, with its last position
 *  as its goal. Takes time linear in the samples. On failure there is nothing to free. */
ss_status ss_assess(const ss_trajectory *trajectory, const ss_scenario *scenario,
                    ss_assessment *assessment, ss_error *err);

void ss_assessment_free(ss_assessment *assessment); /* accepts {0} */

#endif
