/* Finding the contacts all along the steps of a period that is too long to test only at its end. */
#ifndef SS_ANALYZE_METRICS_LONG_STEPS_H
#define SS_ANALYZE_METRICS_LONG_STEPS_H

#include "analyze/metrics/contact_log.h"
#include "analyze/metrics/sweep.h"
#include "core/math/cell_grid.h"

/** Set the first five members, and zero the rest. */
typedef struct ss_long_steps {
    const ss_track *tracks;
    size_t track_count;
    const ss_map *map;
    ss_contact_log *log;
    ss_disc_grid *grid; /* with room for all tracks */

    double start, end; /* s, of the period */
    size_t instants;   /* at which the depths of overlaps are taken, evenly spaced up to its end */
    struct ss_mover *movers;
    ss_leg *legs;
    double *depths; /* [mover][instant] */
    size_t mover_count, mover_capacity, leg_count, leg_capacity, depth_capacity;
    ss_close_spans spans;
} ss_long_steps;

/** Logs the contacts of the discs from `start` to `end`, and adds to their tracks' `overlap`. Takes
 *  time linear in the samples of the period and in the pairs whose steps are near each other. */
void ss_long_steps_test(ss_long_steps *steps, const ss_disc *discs, size_t count, double start,
                        double end);

void ss_long_steps_free(ss_long_steps *steps);

#endif
