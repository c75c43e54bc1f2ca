/* Bounding boxes of an agent's route over time, which quickly rule out most pairs of a crowd. */
#ifndef SS_GEN_SAMPLE_SWEEP_H
#define SS_GEN_SAMPLE_SWEEP_H

#include "core/scenario/scenario.h"

enum { SS_SWEEP_SLICES = 8 };

/** A box for each slice of time; the last slice lasts to the end of the walk. */
typedef struct ss_sweep {
    ss_box slices[SS_SWEEP_SLICES];
} ss_sweep;

/** For a planned agent that has a path. `slice` is in seconds. */
ss_sweep ss_sweep_of(const ss_scenario *scenario, size_t agent, double slice);

/** True for any two agents that interact or would collide, if both used the same `slice`. */
static inline bool ss_sweeps_meet(const ss_sweep *a, const ss_sweep *b)
{
    for (size_t i = 0; i < SS_SWEEP_SLICES; i++)
        if (ss_boxes_meet(a->slices[i], b->slices[i]))
            return true;
    return false;
}

#endif
