/* Where a simulated run went wrong, for marking in pictures.
 * The trajectory is ss_simulate_trace's: a track for each agent, a sample for each frame. */
#ifndef SS_ANALYZE_METRICS_INCIDENTS_H
#define SS_ANALYZE_METRICS_INCIDENTS_H

#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

typedef struct ss_collision {
    ss_vec2 place;       /* where it began */
    size_t agent, other; /* `other` is SIZE_MAX for an obstacle */
    double start, end;   /* s: the first and last frames of the contact */
} ss_collision;

/** Starts as {0}; free `items`. */
typedef struct ss_places {
    ss_collision *items;
    size_t count, capacity;
} ss_places;

/** Appends each collision, in order of their start. */
ss_status ss_collision_places(const ss_scenario *scenario, const ss_trajectory *trajectory,
                              ss_places *places, ss_error *err);

#endif
