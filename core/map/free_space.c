#include "core/map/free_space.h"

#include "core/base/array.h"

#include <stdlib.h>

/* The outlines of shapes, grown by the disc's radius, that reach into `area`. */
typedef struct outline {
    const ss_map *map;
    double radius;
    ss_box area;
    ss_curve *curves;
    size_t count, capacity;
} outline;

static bool add_curve(outline *all, ss_curve next)
{
    if (!ss_boxes_meet(ss_curve_box(&next), all->area))
        return true;
    if (!SS_RESERVE(all->curves, all->capacity, all->count + 1))
        return false;
    all->curves[all->count++] = next;
    return true;
}

static bool add_shape(outline *all, const ss_obstacle *shape)
{
    if (shape->shape == SS_SHAPE_CIRCLE ||
        (shape->box.xmin == shape->box.xmax && shape->box.ymin == shape->box.ymax)) {
        ss_circle circle = ss_obstacle_circle(shape);
        circle.radius += all->radius;
        return add_curve(all, (ss_curve){.round = true, .circle = circle});
    }
    double outward = -ss_obstacle_winding(all->map, shape) * all->radius;
    for (size_t i = 0; i < ss_obstacle_edge_count(shape); i++) {
        ss_segment edge = ss_obstacle_edge(all->map, shape, i);
        double length = ss_distance(edge.from, edge.to);
        if (length == 0)
            continue;
        ss_vec2 shift = ss_scale(ss_left_of(ss_sub(edge.to, edge.from)), outward / length);
        if (!add_curve(all, (ss_curve){.round = true, .circle = {edge.from, all->radius}}) ||
            !add_curve(all,
                       (ss_curve){.segment = {ss_add(edge.from, shift), ss_add(edge.to, shift)}}))
            return false;
    }
    return true;
}

static bool add_obstacle(void *context, size_t obstacle)
{
    outline *all = context;
    return add_shape(all, &all->map->obstacles[obstacle]);
}

static bool add_obstacles(outline *all)
{
    return ss_map_visit(all->map, ss_box_grow(all->area, all->radius), add_obstacle, all);
}

static ss_vec2 nearest_on(const ss_curve *curve, ss_vec2 point)
{
    if (!curve->round)
        return ss_add(point, ss_segment_offset(curve->segment, point));
    ss_vec2 away = ss_sub(point, curve->circle.centre);
    if (ss_length(away) == 0)
        away.x = 1;
    return ss_point_along(curve->circle.centre, away, curve->circle.radius / ss_length(away));
}

static bool add_point(ss_points *points, ss_vec2 point)
{
    if (!SS_RESERVE(points->items, points->capacity, points->count + 1))
        return false;
    points->items[points->count++] = point;
    return true;
}

typedef struct exit_search {
    const ss_map *map;
    double radius;
    ss_vec2 start, trial, best;
    double depth; /* m from the start to the surface of an obstacle that holds it */
    double limit; /* m: a way out must be shorter */
    bool found;
} exit_search;

static bool measure_depth(void *context, size_t obstacle)
{
    exit_search *way = context;
    const ss_obstacle *shape = &way->map->obstacles[obstacle];
    if (ss_obstacle_distance(way->map, obstacle, way->start) > 0)
        return true;
    ss_circle circle = ss_obstacle_circle(shape);
    double depth = shape->shape == SS_SHAPE_CIRCLE
                       ? circle.radius - ss_distance(circle.centre, way->start)
                       : INFINITY;
    for (size_t i = 0; i < ss_obstacle_edge_count(shape); i++)
        depth = ss_min(
            depth, ss_length(ss_segment_offset(ss_obstacle_edge(way->map, shape, i), way->start)));
    way->depth = ss_max(way->depth, depth);
    return true;
}

static bool does_not_enter(void *context, size_t obstacle)
{
    const exit_search *way = context;
    return !ss_obstacle_breached(way->map, obstacle, way->start, way->trial) ||
           ss_obstacle_distance(way->map, obstacle, way->start) == 0;
}

static void try_way_out(exit_search *way, ss_vec2 point)
{
    double distance = ss_distance(way->start, point);
    way->trial = point;
    if (distance < way->limit && ss_map_disc_fits(way->map, point, way->radius) &&
        ss_map_visit(way->map, ss_segment_box((ss_segment){way->start, point}), does_not_enter,
                     way)) {
        way->best = point;
        way->limit = distance;
        way->found = true;
    }
}

bool ss_find_way_out(const ss_map *map, double radius, ss_vec2 start, ss_points *found)
{
    exit_search way = {.map = map, .radius = radius, .start = start};
    ss_map_visit(map, ss_box_at(start), measure_depth, &way);
    way.limit = way.depth + 2 * radius;
    outline all = {.map = map, .radius = radius, .area = ss_box_grow(ss_box_at(start), way.limit)};
    bool listed = add_obstacles(&all);
    for (size_t i = 0; i < all.count; i++)
        try_way_out(&way, nearest_on(&all.curves[i], start));
    for (size_t i = 0; i < all.count; i++) {
        if (ss_distance(start, nearest_on(&all.curves[i], start)) >= way.limit)
            continue;
        ss_vec2 points[2];
        for (size_t j = 0; j < i; j++)
            for (size_t k = ss_curve_crossings(&all.curves[i], &all.curves[j], points); k-- > 0;)
                try_way_out(&way, points[k]);
    }
    free(all.curves);
    return listed && (!way.found || add_point(found, way.best));
}

bool ss_find_goal_contacts(const ss_map *map, double radius, ss_box goal, ss_points *found)
{
    outline all = {.map = map, .radius = radius, .area = ss_box_grow(goal, radius + SS_TOUCH)};
    bool listed = add_shape(&all, &(ss_obstacle){.shape = SS_SHAPE_BOX, .box = goal});
    size_t own = all.count;
    listed = listed && add_obstacles(&all);
    ss_vec2 points[2];
    for (size_t i = 0; i < own; i++)
        for (size_t j = own; j < all.count; j++)
            for (size_t k = ss_curve_crossings(&all.curves[i], &all.curves[j], points); k-- > 0;)
                if (sqrt(ss_box_distance_squared(goal, points[k])) > radius - 2 * SS_TOUCH &&
                    ss_map_disc_fits(map, points[k], radius))
                    listed = listed && add_point(found, points[k]);
    free(all.curves);
    return listed;
}
