/* The velocity nearest to a wish among half-planes: ORCA's linear programs. */
#ifndef SS_SIM_KERNEL_HALF_PLANES_H
#define SS_SIM_KERNEL_HALF_PLANES_H

#include "sim/fields.h"
#include "sim/kernel/wide.h"

/** Allows the velocities v with dot(normal, v) >= offset. */
typedef struct ss_half_plane {
    wide2 normal; /* unit vector */
    wide offset;  /* m/s */
} ss_half_plane;

typedef struct ss_half_planes {
    ss_half_plane planes[SS_MAX_PIECES + SS_MAX_NEIGHBOURS];
    size_t count;
    size_t hard_count; /* the first so many always hold, and allow standing still */
} ss_half_planes;

/** Appends a half-plane, which in the other lanes allows everything. */
SS_INLINE void add_half_plane(ss_half_planes *set, mask where, wide2 normal, wide offset)
{
    set->planes[set->count++] =
        (ss_half_plane){only2(where, normal), pick(where, offset, all(-FAR))};
}

/** The allowed velocity nearest to `wish`, which must itself be no faster than `top_speed`.
 *  Where none is allowed, the one whose worst breach of a soft half-plane is least. */
#define ss_half_planes_solve SS_KERNEL(ss_half_planes_solve)
wide2 ss_half_planes_solve(const ss_half_planes *set, wide2 wish, wide top_speed);

#endif
