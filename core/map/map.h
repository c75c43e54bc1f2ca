/* A map: the obstacles of one scenario, or of many that share them. */
#ifndef SS_CORE_MAP_MAP_H
#define SS_CORE_MAP_MAP_H

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/math/vec2.h"

/* Study files store these numbers. */
typedef enum ss_shape { SS_SHAPE_BOX = 0, SS_SHAPE_CIRCLE = 1, SS_SHAPE_POLYGON = 2 } ss_shape;

typedef struct ss_obstacle {
    ss_shape shape;
    ss_box box;                          /* of a circle or polygon, the bounding box */
    uint32_t first_vertex, vertex_count; /* polygons only: in the map's vertices, either winding */
} ss_obstacle;

/** Threads may share a map while none adds to it. Adding an obstacle clears the cache. */
typedef struct ss_map {
    ss_obstacle *obstacles;
    size_t obstacle_count, obstacle_capacity;
    ss_vec2 *vertices;
    size_t vertex_count, vertex_capacity;
    _Atomic size_t owners;
    struct ss_map_cache *cache; /* the spatial index and path graphs, made on first use */
} ss_map;

/** An empty map with one owner, or NULL if memory ran out. */
ss_map *ss_map_create(void);
ss_map *ss_map_share(ss_map *map);
/** Drops one reference, and frees the map if it was the last. Accepts NULL. */
void ss_map_release(ss_map *map);

/** The box round all obstacles; SS_EMPTY_BOX if there are none. */
ss_box ss_map_bounds(const ss_map *map);

/** Refuses a box that is inverted or out of range; `what` names it in the message. */
ss_status ss_box_check(ss_box box, const char *what, ss_error *err);

/* These refuse numbers that are not finite, inverted boxes and polygons that cross themselves.
 * A polygon's repeated vertices, such as a last that equals the first, are dropped. */
ss_status ss_map_add_box(ss_map *map, ss_box box, ss_error *err);
ss_status ss_map_add_circle(ss_map *map, ss_vec2 centre, double radius, ss_error *err);
ss_status ss_map_add_polygon(ss_map *map, const ss_vec2 *vertices, size_t count, ss_error *err);

/** Appends another map's first `count` obstacles. */
ss_status ss_map_add_copies(ss_map *map, const ss_map *from, size_t count, ss_error *err);

/** Calls `visit` once for each obstacle whose box meets `area`, in an order that depends on the
 *  map alone, until it returns false. Returns false if it was stopped. */
bool ss_map_visit(const ss_map *map, ss_box area, bool (*visit)(void *context, size_t obstacle),
                  void *context);

/** Metres from a point to the filled obstacle: 0 inside it. */
double ss_obstacle_distance(const ss_map *map, size_t obstacle, ss_vec2 point);

/** Whether the straight step from `from` to `to` enters, crosses or lies in the obstacle. */
bool ss_obstacle_breached(const ss_map *map, size_t obstacle, ss_vec2 from, ss_vec2 to);

/** Whether a disc overlaps no obstacle. Touching is allowed. */
bool ss_map_disc_fits(const ss_map *map, ss_vec2 centre, double radius);

#endif
