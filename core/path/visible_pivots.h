/* Which pivots of a large map are worth trying from one place. */
#ifndef SS_CORE_PATH_VISIBLE_PIVOTS_H
#define SS_CORE_PATH_VISIBLE_PIVOTS_H

#include "core/path/pivots.h"

typedef struct ss_lookout {
    /* Sight lines leave this circle along its tangents: with the centre on their left if the
     * radius is above 0, on their right if below. */
    ss_circle eye;
    /* The unit normals of a wedge that holds every direction the disc can leave in; or zeros. */
    ss_vec2 inward[2];
    double radius; /* m, of the disc that will walk */
} ss_lookout;

typedef struct ss_sighted {
    uint32_t *pivots;
    size_t count, capacity;
} ss_sighted;

/** Appends every pivot that the disc could walk straight to, and a few that it could not. The cost
 *  follows what is in sight, not the size of the map. False if memory ran out. */
bool ss_pivots_in_sight(const ss_map *map, const ss_pivots *pivots, ss_lookout lookout,
                        ss_sighted *sighted);

#endif
