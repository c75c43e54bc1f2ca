/* The places that a shortest path can bend round: convex corners and circles. */
#ifndef SS_CORE_PATH_PIVOTS_H
#define SS_CORE_PATH_PIVOTS_H

#include "core/map/obstacle.h"

typedef struct ss_pivot {
    ss_circle shape; /* a corner has radius 0 */
    ss_vec2 axis;    /* unit; points outward, halfway between the normals of a corner's edges */
    double spread;   /* the least cosine between the axis and a direction a disc can touch from */
    uint32_t obstacle;
} ss_pivot;

/** Whether a disc can roll all the way round it. */
static inline bool ss_pivot_is_round(const ss_pivot *pivot)
{
    return pivot->spread < -1;
}

typedef struct ss_pivots {
    uint32_t count;
    uint32_t *first; /* [obstacle_count + 1]: where each obstacle's pivots begin */
    ss_pivot items[];
} ss_pivots;

/** The map's pivots, without corners that other obstacles bury. NULL if memory ran out. */
const ss_pivots *ss_map_pivots(const ss_map *map);

/** Angles from a pivot's axis at which other obstacles stop a disc from rolling round it. An arc
 *  whose ends are free is free unless it holds one of them. */
typedef struct ss_pinches {
    size_t count;
    double angles[];
} ss_pinches;

/** The caller frees the result. NULL if memory ran out. */
ss_pinches *ss_pivot_pinches(const ss_map *map, const ss_pivot *pivot, double radius);

#endif
