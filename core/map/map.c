#include "core/map/map.h"

#include "core/base/array.h"
#include "core/map/equal.h"
#include "core/map/index.h"
#include "core/map/obstacle.h"

#include <stdlib.h>

#define MAX_VERTICES 10000000 /* in all polygons of a map */

ss_map *ss_map_create(void)
{
    struct {
        ss_map map;
        ss_map_cache cache;
    } *both = calloc(1, sizeof *both);
    if (!both)
        return NULL;
    both->map.owners = 1;
    both->map.cache = &both->cache;
    return &both->map;
}

ss_map *ss_map_share(ss_map *map)
{
    map->owners++;
    return map;
}

static void clear_cache(ss_map_cache *cache)
{
    if (!cache->tree && !cache->pivots && !cache->group_count)
        return;
    for (size_t i = 0; i < SS_CACHED_RADII; i++)
        if (cache->graphs[i])
            cache->free_graph(cache->graphs[i]);
    free(cache->pivots);
    free(cache->tree);
    *cache = (ss_map_cache){.tree = NULL};
}

void ss_map_release(ss_map *map)
{
    if (!map || --map->owners > 0)
        return;
    clear_cache(map->cache);
    free(map->obstacles);
    free(map->vertices);
    free(map);
}

static bool in_range(ss_vec2 point)
{
    return fabs(point.x) <= SS_MAX_COORDINATE && fabs(point.y) <= SS_MAX_COORDINATE;
}

ss_box ss_map_bounds(const ss_map *map)
{
    ss_box bounds = SS_EMPTY_BOX;
    for (size_t i = 0; i < map->obstacle_count; i++)
        bounds = ss_box_union(bounds, map->obstacles[i].box);
    return bounds;
}

ss_status ss_box_check(ss_box box, const char *what, ss_error *err)
{
    if (!in_range(ss_box_corner(box, 0)) || !in_range(ss_box_corner(box, 2)))
        return ss_fail(err, SS_EINPUT, "%s needs finite coordinates within %.0f m of the origin",
                       what, SS_MAX_COORDINATE);
    if (box.xmin > box.xmax)
        return ss_fail(err, SS_EINPUT, "%s has xmin %g above xmax %g", what, box.xmin, box.xmax);
    if (box.ymin > box.ymax)
        return ss_fail(err, SS_EINPUT, "%s has ymin %g above ymax %g", what, box.ymin, box.ymax);
    return SS_OK;
}

static ss_status append(ss_map *map, ss_obstacle obstacle, ss_error *err)
{
    if (map->obstacle_count >= SS_MAX_OBSTACLES || map->vertex_count >= MAX_VERTICES)
        return ss_fail(err, SS_EINPUT, "a map may have at most %d obstacles and %d vertices",
                       SS_MAX_OBSTACLES, MAX_VERTICES);
    if (!SS_RESERVE(map->obstacles, map->obstacle_capacity, map->obstacle_count + 1))
        return ss_fail_memory(err);
    map->obstacles[map->obstacle_count++] = obstacle;
    map->vertex_count += obstacle.vertex_count;
    clear_cache(map->cache);
    return SS_OK;
}

ss_status ss_map_add_box(ss_map *map, ss_box box, ss_error *err)
{
    SS_TRY(ss_box_check(box, "a box", err));
    return append(map, (ss_obstacle){.shape = SS_SHAPE_BOX, .box = box}, err);
}

ss_status ss_map_add_circle(ss_map *map, ss_vec2 centre, double radius, ss_error *err)
{
    if (!(radius > 0))
        return ss_fail(err, SS_EINPUT, "a circle's radius must be above 0 m, got %g", radius);
    ss_box box = ss_box_grow(ss_box_at(centre), radius);
    SS_TRY(ss_box_check(box, "a circle", err));
    if (box.xmin == box.xmax || box.ymin == box.ymax)
        return ss_fail(err, SS_EINPUT, "a circle's radius of %g m is lost in rounding at (%g, %g)",
                       radius, centre.x, centre.y);
    return append(map, (ss_obstacle){.shape = SS_SHAPE_CIRCLE, .box = box}, err);
}

static ss_status check_simple(const ss_map *map, const ss_obstacle *polygon, ss_error *err)
{
    size_t count = polygon->vertex_count;
    if (count < 3)
        return ss_fail(err, SS_EINPUT, "a polygon needs at least 3 different vertices, got %zu",
                       count);
    for (size_t i = 0; i < count; i++) {
        ss_segment edge = ss_obstacle_edge(map, polygon, i);
        ss_segment next = ss_obstacle_edge(map, polygon, (i + 1) % count);
        ss_vec2 in = ss_sub(edge.to, edge.from), out = ss_sub(next.to, next.from);
        if (ss_cross(in, out) == 0 && ss_dot(in, out) < 0)
            return ss_fail(err, SS_EINPUT, "a polygon folds back on itself at (%g, %g)", edge.to.x,
                           edge.to.y);
        for (size_t j = i + 2; j < count - (i == 0); j++) {
            ss_segment other = ss_obstacle_edge(map, polygon, j);
            if (ss_segments_meet(edge, other))
                return ss_fail(
                    err, SS_EINPUT,
                    "a polygon crosses itself: the edges from (%g, %g) and (%g, %g) meet",
                    edge.from.x, edge.from.y, other.from.x, other.from.y);
        }
    }
    return SS_OK;
}

static bool same_point(ss_vec2 a, ss_vec2 b)
{
    return a.x == b.x && a.y == b.y;
}

ss_status ss_map_add_polygon(ss_map *map, const ss_vec2 *vertices, size_t count, ss_error *err)
{
    if (count > SS_MAX_POLYGON_VERTICES)
        return ss_fail(err, SS_EINPUT, "a polygon may have at most %d vertices, got %zu",
                       SS_MAX_POLYGON_VERTICES, count);
    if (!SS_RESERVE(map->vertices, map->vertex_capacity, map->vertex_count + count))
        return ss_fail_memory(err);
    while (count > 1 && same_point(vertices[count - 1], vertices[0]))
        count--;
    ss_obstacle polygon = {SS_SHAPE_POLYGON, SS_EMPTY_BOX, (uint32_t)map->vertex_count, 0};
    for (size_t i = 0; i < count; i++) {
        SS_TRY(ss_box_check(ss_box_at(vertices[i]), "a polygon", err));
        if (i == 0 || !same_point(vertices[i], vertices[i - 1]))
            map->vertices[polygon.first_vertex + polygon.vertex_count++] = vertices[i];
        polygon.box = ss_box_union(polygon.box, ss_box_at(vertices[i]));
    }
    SS_TRY(check_simple(map, &polygon, err));
    return append(map, polygon, err);
}

ss_status ss_map_add_copies(ss_map *map, const ss_map *from, size_t count, ss_error *err)
{
    for (size_t i = 0; i < count; i++) {
        ss_obstacle copy = from->obstacles[i];
        if (!SS_RESERVE(map->vertices, map->vertex_capacity, map->vertex_count + copy.vertex_count))
            return ss_fail_memory(err);
        for (size_t k = 0; k < copy.vertex_count; k++)
            map->vertices[map->vertex_count + k] = from->vertices[copy.first_vertex + k];
        copy.first_vertex = copy.vertex_count > 0 ? (uint32_t)map->vertex_count : 0;
        SS_TRY(append(map, copy, err));
    }
    return SS_OK;
}

bool ss_maps_equal(const ss_map *a, const ss_map *b)
{
    bool equal = a->obstacle_count == b->obstacle_count;
    for (size_t i = 0; a != b && equal && i < a->obstacle_count; i++) {
        const ss_obstacle *p = &a->obstacles[i], *q = &b->obstacles[i];
        equal = p->shape == q->shape && p->vertex_count == q->vertex_count &&
                p->box.xmin == q->box.xmin && p->box.ymin == q->box.ymin &&
                p->box.xmax == q->box.xmax && p->box.ymax == q->box.ymax;
        for (size_t k = 0; equal && k < p->vertex_count; k++)
            equal = same_point(a->vertices[p->first_vertex + k], b->vertices[q->first_vertex + k]);
    }
    return equal;
}
