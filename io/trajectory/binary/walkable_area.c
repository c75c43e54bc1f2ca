#include "io/trajectory/binary/walkable_area.h"

#include "core/base/array.h"
#include "io/syntax/wkt.h"

#include <stdlib.h>
#include <string.h>

#define WALL 1.0 /* m: the least thickness of the obstacles around the outline */

typedef struct ring {
    const ss_vec2 *points;
    size_t count;
} ring;

/* Adds the obstacle outside the outline from vertex `from` to `to`, its two extremes in x. */
static ss_status add_wall(ss_map *map, const ring *outline, size_t from, size_t to, double far_y,
                          ss_error *err)
{
    ss_vec2 first = outline->points[from], last = outline->points[to];
    double outward = last.x > first.x ? WALL : -WALL;
    const ss_vec2 around[] = {last,
                              {last.x + outward, last.y},
                              {last.x + outward, far_y},
                              {first.x - outward, far_y},
                              {first.x - outward, first.y}};
    ss_vec2 *wall = calloc(outline->count + SS_COUNT(around), sizeof *wall);
    if (!wall)
        return ss_fail_memory(err);
    size_t count = 0;
    for (size_t i = from; i != to; i = (i + 1) % outline->count)
        wall[count++] = outline->points[i];
    memcpy(wall + count, around, sizeof around);
    ss_status status = ss_map_add_polygon(map, wall, count + SS_COUNT(around), err);
    free(wall);
    return status;
}

/* Obstacles cannot have holes, so the outside is split at the leftmost and rightmost vertices. */
static ss_status enclose_outline(ss_map *map, const ring *outline, ss_error *err)
{
    ss_box box = SS_EMPTY_BOX;
    size_t left = 0, right = 0;
    double area = 0;
    for (size_t i = 0; i < outline->count; i++) {
        const ss_vec2 *p = outline->points;
        left = p[i].x < p[left].x ? i : left;
        right = p[i].x > p[right].x ? i : right;
        box = ss_box_union(box, ss_box_at(p[i]));
        area += ss_cross(ss_sub(p[i], p[0]), ss_sub(p[(i + 1) % outline->count], p[0]));
    }
    if (outline->count < 3 || area == 0)
        return ss_fail(err, SS_EINPUT, "its outline has no area");
    box = ss_box_grow(box, WALL);
    SS_TRY(add_wall(map, outline, left, right, area > 0 ? box.ymin : box.ymax, err));
    return add_wall(map, outline, right, left, area > 0 ? box.ymax : box.ymin, err);
}

static ss_status add_obstacles(const ss_wkt *wkt, ss_map *map, ss_error *err)
{
    size_t outlines = 0;
    for (size_t i = 0; i < wkt->ring_count; i++)
        outlines += wkt->rings[i].is_outline;
    if (outlines != 1 || !wkt->rings[0].is_outline)
        return ss_fail(err, SS_EINPUT, "it is not one polygon");
    for (size_t i = 0; i < wkt->ring_count; i++) {
        const ring r = {wkt->points + wkt->rings[i].first, wkt->rings[i].count};
        SS_TRY(i == 0 ? enclose_outline(map, &r, err)
                      : ss_map_add_polygon(map, r.points, r.count, err));
    }
    return SS_OK;
}

ss_map *ss_walkable_area_read(const char *text, const char *path, const ss_observer *observer)
{
    ss_error err;
    ss_wkt wkt = {0};
    ss_map *map = ss_map_create();
    /* Not strict: release 1.0.0 took open rings here, and did not look at the words. */
    ss_status status = map ? ss_wkt_read(text, false, &wkt, &err) : ss_fail_memory(&err);
    if (status == SS_OK)
        status = add_obstacles(&wkt, map, &err);
    ss_wkt_free(&wkt);
    if (status == SS_OK)
        return map;
    ss_warn(observer, "%s: the walkable area is left out: %s", path, err.message);
    ss_map_release(map);
    return NULL;
}
