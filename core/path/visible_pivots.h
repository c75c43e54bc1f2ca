/* Finding the pivots that are visible from one position on a large map. */
#ifndef SS_CORE_PATH_VISIBLE_PIVOTS_H
#define SS_CORE_PATH_VISIBLE_PIVOTS_H

#include "core/path/pivots.h"

typedef struct ss_viewpoint {
    /* Sight lines leave this circle along its tangents: with the centre on their left if the
     * radius is above 0, on their right if below. */
    ss_circle eye;
    /* The unit normals of a wedge that holds every direction the disc can leave in; or zeros. */
    ss_vec2 inward[2];
    double radius; /* m, of the disc that will walk */
} ss_viewpoint;

typedef struct ss_pivot_list {
    uint32_t *pivots;
    size_t count, capacity;
} ss_pivot_list;

/** Appends every pivot that the disc can walk straight to, and a few that it cannot. The cost
 *  depends on how much is visible, not on the size of the map. False if memory ran out. */
bool ss_visible_pivots(const ss_map *map, const ss_pivots *pivots, ss_viewpoint viewpoint,
                       ss_pivot_list *visible);

#endif
