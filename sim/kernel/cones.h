/* The velocity nearest to a preferred one that lies in none of a list of cones. Here the lanes of a
 * vector hold the edges of one agent's cones, since agents differ too much in the work they need.
 */
#ifndef SS_SIM_KERNEL_CONES_H
#define SS_SIM_KERNEL_CONES_H

#include "sim/batch/fields.h"
#include "sim/kernel/wide.h"

enum { SS_MAX_CONES = SS_MAX_WALLS + SS_MAX_NEIGHBOURS, SS_MAX_EDGES = 2 * SS_MAX_CONES };

/** A velocity counts as inside a cone if it is deeper than this share of the top speed. */
#define SS_CONE_TOLERANCE 2e-5F

/** Cone k has the edges 2k and 2k + 1. It holds the velocities v for which both of them have
 *  x v.x + y v.y > offset, where (x, y) is a unit vector. The most important cone comes first. */
typedef struct ss_cones {
    _Alignas(wide) float x[SS_MAX_EDGES + SS_LANES];
    _Alignas(wide) float y[SS_MAX_EDGES + SS_LANES];
    _Alignas(wide) float offset[SS_MAX_EDGES + SS_LANES]; /* m/s */
    size_t count;
} ss_cones;

typedef struct ss_velocity {
    float x, y; /* m/s */
} ss_velocity;

/** Moves `velocity`, which must not exceed `top_speed`, to the nearest one within that speed that
 * is in no cone. If there is none, it leaves out cones from the end of the list until there is one,
 * and returns false. It overwrites the arrays beyond the last edge. */
#define ss_cones_solve SS_KERNEL(ss_cones_solve)
bool ss_cones_solve(ss_cones *cones, float top_speed, ss_velocity *velocity);

/** The same but faster, for a `velocity` that is known to be in a cone, given two cones that are
 *  likely to bound the answer. If it returns false, `velocity` means nothing. */
#define ss_cones_solve_from SS_KERNEL(ss_cones_solve_from)
bool ss_cones_solve_from(ss_cones *cones, float top_speed, const size_t likely[2],
                         ss_velocity *velocity);

#endif
