/* Pivots: the convex corners and circles around which a shortest path can bend. */
#ifndef SS_CORE_PATH_PIVOTS_H
#define SS_CORE_PATH_PIVOTS_H

#include "core/map/obstacle.h"

typedef struct ss_pivot {
    ss_circle shape; /* a corner has radius 0 */
    ss_vec2 axis;    /* unit; points outward, halfway between the normals of a corner's edges */
    double spread;   /* the least cosine between the axis and a direction a disc can touch from */
    uint32_t obstacle;
} ss_pivot;

/** Whether a disc can touch the pivot from every direction. */
static inline bool ss_pivot_is_round(const ss_pivot *pivot)
{
    return pivot->spread < -1;
}

typedef struct ss_pivots {
    uint32_t count;
    uint32_t *first; /* [obstacle_count + 1]: where each obstacle's pivots begin */
    ss_pivot items[];
} ss_pivots;

/** The map's pivots, except corners that box obstacles cover. NULL if memory ran out. */
const ss_pivots *ss_map_pivots(const ss_map *map);

/** Angles from a pivot's axis at which other obstacles block a disc that moves around it. An arc
 *  whose ends are free is entirely free unless it contains one of these angles. */
typedef struct ss_blocked_angles {
    size_t count;
    double angles[];
} ss_blocked_angles;

/** The caller frees the result. NULL if memory ran out. */
ss_blocked_angles *ss_pivot_blocked_angles(const ss_map *map, const ss_pivot *pivot, double radius);

#endif
