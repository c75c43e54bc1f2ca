#include "core/path/pivots.h"

#include "core/map/index.h"
#include "core/math/trig.h"

#include <stdlib.h>

typedef struct corner_filter {
    ss_box area; /* first, for ss_meets_area */
    const ss_map *map;
    size_t obstacle;
    ss_pivot *corners;
    size_t count;
    bool square; /* the corners are the four right angles of a box */
} corner_filter;

/* Whether the box contains the corner and extends past it, so no path can bend there. */
static bool box_covers(ss_box box, const ss_pivot *corner, bool square)
{
    ss_vec2 at = corner->shape.centre;
    if (!square)
        return ss_boxes_meet(ss_box_grow(box, -SS_TOUCH), ss_box_at(at));
    double past_x = corner->axis.x > 0 ? box.xmax - at.x : at.x - box.xmin;
    double past_y = corner->axis.y > 0 ? box.ymax - at.y : at.y - box.ymin;
    return ss_max(past_x, past_y) > 1e3 * SS_TOUCH &&
           ss_boxes_meet(ss_box_grow(box, SS_TOUCH / 4), ss_box_at(at));
}

static inline bool drop_covered(void *context, size_t obstacle)
{
    corner_filter *job = context;
    const ss_obstacle *other = &job->map->obstacles[obstacle];
    if (obstacle == job->obstacle || other->shape != SS_SHAPE_BOX)
        return true;

    size_t kept = 0;
    for (size_t i = 0; i < job->count; i++)
        if (!box_covers(other->box, &job->corners[i], job->square))
            job->corners[kept++] = job->corners[i];
    job->count = kept;
    return kept > 0;
}

static ss_vec2 edge_direction(ss_segment edge)
{
    return ss_scale(ss_sub(edge.to, edge.from), 1 / ss_distance(edge.from, edge.to));
}

static size_t polygon_corners(const ss_map *map, uint32_t obstacle, ss_pivot *corners)
{
    const ss_obstacle *polygon = &map->obstacles[obstacle];
    double winding = ss_obstacle_winding(map, polygon);
    ss_vec2 in = edge_direction(ss_obstacle_edge(map, polygon, polygon->vertex_count - 1));
    size_t count = 0;
    for (size_t i = 0; i < polygon->vertex_count; i++) {
        ss_segment edge = ss_obstacle_edge(map, polygon, i);
        ss_vec2 out = edge_direction(edge);
        if (winding * ss_cross(in, out) > 0) {
            /* Both terms point along the axis. The first is zero at a flat corner, and the second
             * at an infinitely sharp one. */
            ss_vec2 axis = ss_point_along(ss_sub(in, out), ss_left_of(ss_add(in, out)), -winding);
            axis = ss_scale(axis, 1 / ss_length(axis));
            double spread = winding * ss_cross(axis, out) - SS_TOUCH;
            corners[count++] = (ss_pivot){{edge.from, 0}, axis, spread, obstacle};
        }
        in = out;
    }
    return count;
}

/* Where a box has no width or no height, corners coincide and become one. */
static size_t box_corners(ss_box box, uint32_t obstacle, ss_pivot *corners)
{
    bool wide = box.xmax > box.xmin, tall = box.ymax > box.ymin;
    if (!wide && !tall) {
        corners[0] = (ss_pivot){{ss_box_corner(box, 0), 0}, {1, 0}, -INFINITY, obstacle};
        return 1;
    }
    double part = wide && tall ? M_SQRT1_2 : 1, spread = wide && tall ? M_SQRT1_2 : 0;
    const ss_box axes = {-part * wide, -part * tall, part * wide, part * tall};
    size_t count = 0;
    for (size_t i = 0; i < 4; i += wide && tall ? 1 : 2)
        corners[count++] = (ss_pivot){
            {ss_box_corner(box, i), 0}, ss_box_corner(axes, i), spread - SS_TOUCH, obstacle};
    return count;
}

static size_t obstacle_pivots(const ss_map *map, uint32_t obstacle, ss_pivot *pivots)
{
    const ss_obstacle *shape = &map->obstacles[obstacle];
    if (shape->shape == SS_SHAPE_CIRCLE) {
        pivots[0] = (ss_pivot){ss_obstacle_circle(shape), {1, 0}, -INFINITY, obstacle};
        return 1;
    }
    bool is_box = shape->shape == SS_SHAPE_BOX;
    size_t count =
        is_box ? box_corners(shape->box, obstacle, pivots) : polygon_corners(map, obstacle, pivots);
    corner_filter job = {
        ss_box_grow(shape->box, SS_TOUCH), map, obstacle, pivots, count, is_box && count == 4};
    ss_map_walk(map, ss_box_centre(shape->box), ss_meets_area, drop_covered, &job);
    return job.count;
}

const ss_pivots *ss_map_pivots(const ss_map *map)
{
    ss_pivots *pivots = map->cache->pivots;
    if (pivots)
        return pivots;
    size_t most = 4 * map->obstacle_count + map->vertex_count;
    pivots = malloc(sizeof *pivots + most * sizeof(ss_pivot) +
                    (map->obstacle_count + 1) * sizeof(uint32_t));
    if (!pivots)
        return NULL;
    pivots->first = (uint32_t *)(pivots->items + most);
    pivots->first[0] = pivots->count = 0;
    for (uint32_t i = 0; i < map->obstacle_count; i++) {
        pivots->count += (uint32_t)obstacle_pivots(map, i, pivots->items + pivots->count);
        pivots->first[i + 1] = pivots->count;
    }
    return ss_cache_publish(&map->cache->pivots, pivots);
}

/* The ring that a disc sweeps when it moves around a pivot. */
typedef struct ring {
    const ss_map *map;
    const ss_pivot *pivot;
    double inner, outer;        /* m */
    ss_blocked_angles *blocked; /* NULL once memory has run out */
} ring;

/* Adds the angle of a circle of radius `size` at `offset` from the pivot, if it is in the ring. */
static void add_blocked_angle(ring *swept, ss_vec2 offset, double size)
{
    double distance = ss_length(offset), along = ss_dot(swept->pivot->axis, offset);
    if (!swept->blocked || distance + size <= swept->inner || distance - size >= swept->outer ||
        along < swept->pivot->spread * distance)
        return;
    size_t count = swept->blocked->count;
    ss_blocked_angles *grown =
        realloc(swept->blocked, sizeof *grown + (count + 1) * sizeof(double));
    if (grown)
        grown->angles[grown->count++] =
            ss_angle((ss_vec2){along, ss_cross(swept->pivot->axis, offset)});
    else
        free(swept->blocked);
    swept->blocked = grown;
}

static inline bool near_ring(void *context, ss_box box)
{
    const ring *swept = context;
    return ss_box_distance_squared(box, swept->pivot->shape.centre) < swept->outer * swept->outer;
}

/* Each part of an edge inside the ring blocks one range of angles. The part contains the edge's
 * nearest point, an end of the edge, or a crossing of the ring's middle circle. */
static bool add_blocked_angles(void *context, size_t obstacle)
{
    ring *swept = context;
    const ss_obstacle *other = &swept->map->obstacles[obstacle];
    ss_circle middle = {swept->pivot->shape.centre, (swept->inner + swept->outer) / 2};
    if (obstacle == swept->pivot->obstacle && other->shape != SS_SHAPE_POLYGON)
        return true;
    if (other->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(other);
        add_blocked_angle(swept, ss_sub(circle.centre, middle.centre), circle.radius);
    }
    for (size_t i = 0; i < ss_obstacle_edge_count(other); i++) {
        ss_segment edge = ss_obstacle_edge(swept->map, other, i);
        if (!near_ring(swept, ss_segment_box(edge)))
            continue;
        add_blocked_angle(swept, ss_segment_offset(edge, middle.centre), 0);
        add_blocked_angle(swept, ss_sub(edge.from, middle.centre), 0);
        ss_vec2 crossings[2];
        for (size_t k = ss_segment_circle_crossings(edge, middle, crossings); k-- > 0;)
            add_blocked_angle(swept, ss_sub(crossings[k], middle.centre), 0);
    }
    return true;
}

ss_blocked_angles *ss_pivot_blocked_angles(const ss_map *map, const ss_pivot *pivot, double radius)
{
    ring swept = {map, pivot, pivot->shape.radius + SS_TOUCH,
                  pivot->shape.radius + 2 * radius - SS_TOUCH,
                  calloc(1, sizeof(ss_blocked_angles))};
    ss_map_walk(map, pivot->shape.centre, near_ring, add_blocked_angles, &swept);
    return swept.blocked;
}
