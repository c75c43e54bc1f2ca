/* Polygon operations, done by GEOS, and turning their results into obstacles. */
#ifndef SS_CORE_MAP_POLYGONS_H
#define SS_CORE_MAP_POLYGONS_H

#include "core/map/map.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

enum {
    SS_MAX_PLAN_VERTICES = 500000, /* in all the outlines of a floor plan */
    SS_PLAN_PIECE_VERTICES = 12    /* the most that an obstacle from ss_polygons_enclose has */
};

/** A GEOS context for one thread. It must not move between ss_polygons_begin and ss_polygons_end.
 */
typedef struct ss_polygons {
    GEOSContextHandle_t geos;
    char message[256]; /* of the last call that failed */
    ss_error *err;
} ss_polygons;

ss_status ss_polygons_begin(ss_polygons *context, ss_error *err);
void ss_polygons_end(ss_polygons *context);

/** Fails with GEOS's own message. */
#define ss_fail_polygons(context) ss_fail((context)->err, SS_EINPUT, "%s", (context)->message)

/* These return NULL on failure. A ring's last vertex need not repeat its first. */
GEOSGeometry *ss_polygons_line(ss_polygons *context, const ss_vec2 *vertices, size_t count);
GEOSGeometry *ss_polygons_ring(ss_polygons *context, const ss_vec2 *vertices, size_t count);
GEOSGeometry *ss_polygons_filled(ss_polygons *context, const ss_vec2 *vertices, size_t count);
GEOSGeometry *ss_polygons_box(ss_polygons *context, ss_box box);

void ss_polygons_free(ss_polygons *context, GEOSGeometry *shape); /* accepts NULL */

/** The bounding box of a shape that is not empty. */
ss_box ss_polygons_bounds(ss_polygons *context, const GEOSGeometry *shape);

/** Refuses a shape that is out of range, or whose outlines cross, and says where. */
ss_status ss_polygons_check(ss_polygons *context, const GEOSGeometry *shape);

/** Adds obstacles that cover the shape exactly. An obstacle has no holes, and large ones are slow,
 *  so the shape is cut into boxes, and polygons of at most `most_vertices`. */
ss_status ss_polygons_add_obstacles(ss_polygons *context, const GEOSGeometry *shape,
                                    size_t most_vertices, ss_map *map);

/** Adds obstacles that cover all that is not walkable, up to a rim round the bounding box. The rim
 *  is a twentieth of the box's longer side, and at most `thickest_rim`. */
ss_status ss_polygons_enclose(ss_polygons *context, const GEOSGeometry *walkable,
                              double thickest_rim, ss_map *map);

#endif
