/* ORCA's linear programs: the velocity nearest to the preferred one within a set of half-planes. */
#ifndef SS_SIM_KERNEL_HALF_PLANES_H
#define SS_SIM_KERNEL_HALF_PLANES_H

#include "sim/batch/fields.h"
#include "sim/kernel/wide.h"

/** Allows the velocities v with dot(normal, v) >= offset. */
typedef struct ss_half_plane {
    wide2 normal; /* unit vector */
    wide offset;  /* m/s */
} ss_half_plane;

enum { SS_MAX_HALF_PLANES = SS_MAX_WALLS + SS_MAX_NEIGHBOURS };

typedef struct ss_half_planes {
    ss_half_plane *planes; /* at most SS_MAX_HALF_PLANES */
    size_t count;
    size_t hard_count; /* this many come first, are never violated, and allow standing still */
} ss_half_planes;

/** A half-plane that allows everything in the other lanes. */
SS_INLINE ss_half_plane half_plane(mask where, wide2 normal, wide offset)
{
    return (ss_half_plane){only2(where, normal), pick(where, offset, all(-FAR))};
}

SS_INLINE void add_half_plane(ss_half_planes *set, mask where, wide2 normal, wide offset)
{
    set->planes[set->count++] = half_plane(where, normal, offset);
}

typedef struct ss_velocity_choice {
    wide2 preferred; /* m/s; no faster than the top speed */
    wide top_speed;
    ss_half_planes allowed;
    wide *chosen; /* gets x and y */
} ss_velocity_choice;

/** For each of up to SS_ROWS_AT_ONCE choices, finds the allowed velocity nearest to the preferred
 * one. If none is allowed, it minimises the largest violation of a soft half-plane. */
#define ss_half_planes_solve SS_KERNEL(ss_half_planes_solve)
void ss_half_planes_solve(const ss_velocity_choice *choices, size_t count);

#endif
