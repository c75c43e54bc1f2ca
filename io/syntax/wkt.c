#include "io/syntax/wkt.h"

#include "core/base/array.h"
#include "core/text/number.h"

#include <stdlib.h>
#include <string.h>

#define WALL 1.0 /* m: the least thickness of the obstacles around the outline */
#define BLANKS " \t\r\n"

typedef struct ring {
    ss_vec2 *points;
    size_t count, capacity;
} ring;

static bool add_point(ring *r, ss_vec2 point)
{
    if (!SS_RESERVE(r->points, r->capacity, r->count + 1))
        return false;
    r->points[r->count++] = point;
    return true;
}

/* Reads from a ring's first number to its closing bracket. A third coordinate is ignored. */
static ss_status read_ring(const char **text, ring *r, ss_error *err)
{
    const char *at = *text;
    for (r->count = 0; *at != ')';) {
        ss_vec2 point;
        at += *at == ',';
        at = ss_scan_real(at + strspn(at, BLANKS), &point.x);
        at = at ? ss_scan_real(at + strspn(at, BLANKS), &point.y) : NULL;
        if (!at || !(at = strpbrk(at, ",)")))
            return ss_fail(err, SS_EINPUT, "it is not well-known text");
        if (!add_point(r, point))
            return ss_fail_memory(err);
    }
    *text = at;
    return SS_OK;
}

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
    ring wall = {0};
    bool allocated = true;
    for (size_t i = from; allocated && i != to; i = (i + 1) % outline->count)
        allocated = add_point(&wall, outline->points[i]);
    for (size_t i = 0; allocated && i < SS_COUNT(around); i++)
        allocated = add_point(&wall, around[i]);
    ss_status status =
        allocated ? ss_map_add_polygon(map, wall.points, wall.count, err) : ss_fail_memory(err);
    free(wall.points);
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

/* Each innermost bracket is a ring. A polygon's first ring is its outline; the rest are holes. */
static ss_status read_rings(const char *wkt, ss_map *map, ring *r, ss_error *err)
{
    size_t outlines = 0;
    bool first_in_bracket = false;
    for (const char *at = wkt; (at = strchr(at, '('));) {
        at += 1 + strspn(at + 1, BLANKS);
        if (!*at || !strchr("+-.0123456789", *at)) {
            first_in_bracket = true;
            continue;
        }
        outlines += first_in_bracket;
        if (outlines != 1)
            break;
        SS_TRY(read_ring(&at, r, err));
        SS_TRY(first_in_bracket ? enclose_outline(map, r, err)
                                : ss_map_add_polygon(map, r->points, r->count, err));
        first_in_bracket = false;
    }
    return outlines == 1 ? SS_OK : ss_fail(err, SS_EINPUT, "it is not one polygon");
}

ss_map *ss_wkt_read(const char *wkt, const char *path, const ss_observer *observer)
{
    ss_error err;
    ring r = {0};
    ss_map *map = ss_map_create();
    ss_status status = map ? read_rings(wkt, map, &r, &err) : ss_fail_memory(&err);
    free(r.points);
    if (status == SS_OK)
        return map;
    ss_warn(observer, "%s: the walkable area is left out: %s", path, err.message);
    ss_map_release(map);
    return NULL;
}
