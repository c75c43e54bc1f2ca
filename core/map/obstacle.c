#include "core/map/obstacle.h"

#include "core/map/index.h"

double ss_obstacle_winding(const ss_map *map, const ss_obstacle *obstacle)
{
    if (obstacle->shape != SS_SHAPE_POLYGON)
        return 1;
    ss_vec2 origin = map->vertices[obstacle->first_vertex];
    double area = 0;
    for (size_t i = 0; i < obstacle->vertex_count; i++) {
        ss_segment edge = ss_obstacle_edge(map, obstacle, i);
        area += ss_cross(ss_sub(edge.from, origin), ss_sub(edge.to, origin));
    }
    return area < 0 ? -1 : 1;
}

static bool polygon_holds(const ss_map *map, const ss_obstacle *polygon, ss_vec2 point)
{
    if (!ss_boxes_meet(polygon->box, ss_box_at(point)))
        return false;
    bool inside = false;
    for (size_t i = 0; i < polygon->vertex_count; i++) {
        ss_segment edge = ss_obstacle_edge(map, polygon, i);
        bool rises = edge.to.y > point.y;
        if ((edge.from.y > point.y) != rises &&
            (ss_cross(ss_sub(edge.to, edge.from), ss_sub(point, edge.from)) > 0) == rises)
            inside = !inside;
    }
    return inside;
}

double ss_obstacle_distance(const ss_map *map, size_t obstacle, ss_vec2 point)
{
    const ss_obstacle *shape = &map->obstacles[obstacle];
    if (shape->shape == SS_SHAPE_BOX)
        return sqrt(ss_box_distance_squared(shape->box, point));
    if (shape->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(shape);
        return ss_max(ss_distance(point, circle.centre) - circle.radius, 0);
    }
    if (polygon_holds(map, shape, point))
        return 0;
    double least = INFINITY;
    for (size_t i = 0; i < shape->vertex_count; i++)
        least = ss_min(least, ss_segment_distance_squared(ss_obstacle_edge(map, shape, i), point));
    return sqrt(least);
}

/* Metres between the segment's line and the box, times the segment's length; below 0 if they
 * cross. */
static inline double scaled_gap_aside(ss_segment segment, ss_box box)
{
    ss_vec2 span = ss_sub(segment.to, segment.from);
    double extent = fabs(span.y) * (box.xmax - box.xmin) + fabs(span.x) * (box.ymax - box.ymin);
    return fabs(ss_cross(span, ss_sub(ss_box_centre(box), segment.from))) - extent / 2;
}

static bool box_within(ss_box box, ss_segment segment, double distance)
{
    if (ss_boxes_meet(box, ss_segment_box(segment)) && scaled_gap_aside(segment, box) <= 0)
        return true;
    double least = ss_min(ss_box_distance_squared(box, segment.from),
                          ss_box_distance_squared(box, segment.to));
    for (size_t i = 0; i < 4; i++)
        least = ss_min(least, ss_segment_distance_squared(segment, ss_box_corner(box, i)));
    return least <= distance * distance;
}

bool ss_obstacle_within(const ss_map *map, size_t obstacle, ss_segment segment, double distance)
{
    const ss_obstacle *shape = &map->obstacles[obstacle];
    if (shape->shape == SS_SHAPE_BOX)
        return box_within(shape->box, segment, distance);
    if (shape->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(shape);
        double reach = circle.radius + distance;
        return ss_segment_distance_squared(segment, circle.centre) <= reach * reach;
    }
    ss_box area = ss_box_grow(ss_segment_box(segment), distance);
    for (size_t i = 0; i < shape->vertex_count; i++) {
        ss_segment edge = ss_obstacle_edge(map, shape, i);
        if (ss_boxes_meet(area, ss_segment_box(edge)) &&
            ss_segments_gap_squared(edge, segment) <= distance * distance)
            return true;
    }
    return polygon_holds(map, shape, segment.from);
}

bool ss_obstacle_breached(const ss_map *map, size_t obstacle, ss_vec2 from, ss_vec2 to)
{
    return ss_obstacle_within(map, obstacle, (ss_segment){from, to}, 0);
}

typedef struct sweep {
    const ss_map *map;
    ss_segment way;
    ss_box area;
    double radius; /* m, less the overlap that counts as touching */
    double scaled_radius;
} sweep;

static sweep sweep_of(const ss_map *map, ss_segment way, double radius)
{
    radius = ss_max(radius - SS_TOUCH, 0);
    return (sweep){map, way, ss_box_grow(ss_segment_box(way), radius), radius,
                   radius * ss_distance(way.from, way.to)};
}

static inline bool sweep_may_hit(void *context, ss_box box)
{
    const sweep *disc = context;
    return ss_boxes_meet(disc->area, box) &&
           scaled_gap_aside(disc->way, box) <= disc->scaled_radius;
}

static bool sweep_misses(void *context, size_t obstacle)
{
    const sweep *disc = context;
    return !ss_obstacle_within(disc->map, obstacle, disc->way, disc->radius);
}

bool ss_map_way_clear(const ss_map *map, ss_segment way, double radius)
{
    sweep disc = sweep_of(map, way, radius);
    return ss_map_walk(map, way.from, sweep_may_hit, sweep_misses, &disc);
}

static bool sweep_gets_no_deeper(void *context, size_t obstacle)
{
    const sweep *disc = context;
    double at_start = ss_obstacle_distance(disc->map, obstacle, disc->way.from);
    return !ss_obstacle_within(disc->map, obstacle, disc->way,
                               ss_clamp(at_start - SS_TOUCH, 0, disc->radius));
}

bool ss_map_way_leads_out(const ss_map *map, ss_segment way, double radius)
{
    sweep disc = sweep_of(map, way, radius);
    return ss_map_visit(map, disc.area, sweep_gets_no_deeper, &disc);
}

static bool standing_disc_misses(void *context, size_t obstacle)
{
    const sweep *disc = context;
    return ss_obstacle_distance(disc->map, obstacle, disc->way.from) > disc->radius;
}

bool ss_map_disc_fits(const ss_map *map, ss_vec2 centre, double radius)
{
    sweep disc = sweep_of(map, (ss_segment){centre, centre}, radius);
    return ss_map_walk(map, centre, sweep_may_hit, standing_disc_misses, &disc);
}
