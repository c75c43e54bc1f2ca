/* Occlusion culling with a depth buffer around the viewpoint. Obstacles are drawn nearest first,
 * and branches of the map's tree that are completely hidden are skipped. */
#include "core/path/visible_pivots.h"

#include "core/base/heap.h"
#include "core/map/index.h"

#include <pthread.h>
#include <stdlib.h>

enum { QUARTER = 128, SECTORS = 4 * QUARTER };

/* These margins keep a line that only grazes an obstacle from counting as blocked. */
#define SECTOR_MARGIN 0.05 /* sectors */
#define NEAREST_DRAWN 0.01 /* m */

typedef struct depth_buffer {
    const ss_map *map;
    const ss_pivots *pivots;
    ss_viewpoint viewpoint;
    double eye_size;       /* m, unsigned */
    double depth[SECTORS]; /* m from the eye's centre; all beyond is hidden */
    ss_pivot_list *visible;
} depth_buffer;

/* The direction of the sight line through a point, from 0 to SECTORS. It is measured along a
 * diamond, which needs no trigonometry. */
static inline double bearing(const depth_buffer *view, ss_vec2 point)
{
    ss_vec2 way = ss_sub(point, view->viewpoint.eye.centre);
    double eye = view->viewpoint.eye.radius;
    if (eye != 0)
        way =
            ss_point_along(ss_scale(way, sqrt(ss_dot(way, way) - eye * eye)), ss_left_of(way), eye);
    double share = way.x / (fabs(way.x) + fabs(way.y));
    return QUARTER * (way.y >= 0 ? 1 - share : 3 + share);
}

static ss_vec2 sector_starts[SECTORS]; /* unit directions */

static void find_sector_starts(void)
{
    for (int sector = 0; sector < SECTORS; sector++) {
        double at = (double)sector / QUARTER, x = at <= 2 ? 1 - at : at - 3;
        ss_vec2 way = {x, at <= 2 ? 1 - fabs(x) : fabs(x) - 1};
        sector_starts[sector] = ss_scale(way, 1 / ss_length(way));
    }
}

typedef struct span {
    double low, high; /* bearings, raised by a whole turn so that they stay above 0 */
} span;

/* The range of bearings of points that span less than half a turn. */
static inline span span_of(const depth_buffer *view, const ss_vec2 *points, size_t count)
{
    double first = bearing(view, points[0]), low = 0, high = 0;
    for (size_t i = 1; i < count; i++) {
        double turn = bearing(view, points[i]) - first;
        turn += turn > SECTORS / 2.0 ? -SECTORS : turn < -SECTORS / 2.0 ? SECTORS : 0;
        low = ss_min(low, turn);
        high = ss_max(high, turn);
    }
    return (span){SECTORS + first + low, SECTORS + first + high};
}

/* The range of bearings of a box that excludes the eye. From a point, two corners bound it. */
static inline span span_of_box(const depth_buffer *view, ss_box box)
{
    if (view->eye_size > 0)
        return span_of(view,
                       (ss_vec2[]){ss_box_corner(box, 0), ss_box_corner(box, 1),
                                   ss_box_corner(box, 2), ss_box_corner(box, 3)},
                       4);
    ss_vec2 eye = view->viewpoint.eye.centre;
    bool right = box.xmin > eye.x, left = box.xmax < eye.x;
    bool above = box.ymin > eye.y, below = box.ymax < eye.y;
    const double x[] = {box.xmin, box.xmax}, y[] = {box.ymin, box.ymax};
    double low = bearing(view, (ss_vec2){x[above | (left & !below)], y[left | (below & !right)]});
    double high = bearing(view, (ss_vec2){x[below | (left & !above)], y[right | (below & !left)]});
    return (span){SECTORS + low, SECTORS + high + (high < low - QUARTER ? SECTORS : 0)};
}

static void draw_wall(depth_buffer *view, ss_segment wall)
{
    ss_vec2 normal = ss_left_of(ss_sub(wall.to, wall.from));
    normal = ss_scale(normal, 1 / ss_length(normal));
    double distance = ss_dot(normal, ss_sub(wall.from, view->viewpoint.eye.centre));
    if (!(fabs(distance) > view->eye_size + NEAREST_DRAWN))
        return;
    normal = ss_scale(normal, distance < 0 ? -1 : 1);
    distance = fabs(distance) + view->eye_size;
    span covered = span_of(view, (ss_vec2[]){wall.from, wall.to}, 2);
    int first = (int)(covered.low + SECTOR_MARGIN) + 1, end = (int)(covered.high - SECTOR_MARGIN);
    for (int sector = first; sector < end; sector++) {
        double *depth = &view->depth[sector % SECTORS];
        if (*depth <= distance)
            continue;
        double slant = ss_min(ss_dot(normal, sector_starts[sector % SECTORS]),
                              ss_dot(normal, sector_starts[(sector + 1) % SECTORS]));
        if (slant > 0)
            *depth = ss_min(*depth, distance / slant + view->eye_size + NEAREST_DRAWN);
    }
}

static void draw_obstacle(depth_buffer *view, const ss_obstacle *obstacle)
{
    if (obstacle->shape == SS_SHAPE_BOX) {
        /* The diagonals hide as much as the box does. */
        for (size_t i = 0; i < 2; i++)
            draw_wall(view, (ss_segment){ss_box_corner(obstacle->box, i),
                                         ss_box_corner(obstacle->box, i + 2)});
    } else if (obstacle->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(obstacle);
        ss_vec2 across = ss_left_of(ss_sub(circle.centre, view->viewpoint.eye.centre));
        across = ss_scale(across, circle.radius / ss_length(across));
        draw_wall(view, (ss_segment){ss_sub(circle.centre, across), ss_add(circle.centre, across)});
    } else {
        for (size_t i = 0; i < obstacle->vertex_count; i++)
            draw_wall(view, ss_obstacle_edge(view->map, obstacle, i));
    }
}

static inline bool in_wedge(const depth_buffer *view, ss_box box)
{
    double inside = INFINITY;
    for (size_t i = 0; i < 2; i++) {
        ss_vec2 inward = view->viewpoint.inward[i];
        ss_vec2 deepest = {inward.x > 0 ? box.xmax : box.xmin, inward.y > 0 ? box.ymax : box.ymin};
        inside = ss_min(inside, ss_dot(inward, ss_sub(deepest, view->viewpoint.eye.centre)));
    }
    return inside >= -2 * view->viewpoint.radius - NEAREST_DRAWN;
}

/* Whether part of the box may be visible. From a point, the line to the disc's next contact lies in
 * the swept strip. From a circle the contact may be two radii aside, so the box is grown. */
static bool in_sight(const depth_buffer *view, ss_box box)
{
    ss_vec2 eye = view->viewpoint.eye.centre;
    if (view->eye_size > 0)
        box = ss_box_grow(box, 2 * view->viewpoint.radius);
    double distance = sqrt(ss_box_distance_squared(box, eye));
    if (distance <= view->eye_size + NEAREST_DRAWN)
        return true;
    span covered = span_of_box(view, box);
    int last = (int)(covered.high + SECTOR_MARGIN);
    for (int sector = (int)(covered.low - SECTOR_MARGIN); sector <= last; sector++)
        if (view->depth[sector % SECTORS] >= distance)
            return true;
    return false;
}

static bool add_obstacle(depth_buffer *view, size_t obstacle)
{
    draw_obstacle(view, &view->map->obstacles[obstacle]);
    ss_pivot_list *visible = view->visible;
    for (uint32_t i = view->pivots->first[obstacle]; i < view->pivots->first[obstacle + 1]; i++) {
        if (!SS_RESERVE(visible->pivots, visible->capacity, visible->count + 1))
            return false;
        visible->pivots[visible->count++] = i;
    }
    return true;
}

static bool traverse_tree(depth_buffer *view)
{
    const ss_map_node *tree = ss_map_tree(view->map);
    ss_heap waiting = {0};
    bool done = tree && ss_heap_push(&waiting, 0, 0);
    while (done && waiting.count > 0) {
        const ss_map_node *node = &tree[ss_heap_pop(&waiting)];
        if (!in_sight(view, node->box))
            continue;
        if (node->leaf) {
            done = add_obstacle(view, node->first);
            continue;
        }
        for (uint32_t i = node->first; done && i < node->first + 2; i++)
            done =
                !in_wedge(view, tree[i].box) ||
                ss_heap_push(&waiting,
                             ss_box_distance_squared(tree[i].box, view->viewpoint.eye.centre), i);
    }
    free(waiting.entries);
    return done;
}

bool ss_visible_pivots(const ss_map *map, const ss_pivots *pivots, ss_viewpoint viewpoint,
                       ss_pivot_list *visible)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_sector_starts);
    depth_buffer view = {map, pivots, viewpoint, fabs(viewpoint.eye.radius), {0}, visible};
    for (size_t i = 0; i < SECTORS; i++)
        view.depth[i] = INFINITY;
    size_t kept = visible->count;
    if (!traverse_tree(&view))
        return false;
    for (size_t i = kept; i < visible->count; i++) {
        ss_circle shape = pivots->items[visible->pivots[i]].shape;
        ss_box box = ss_box_grow(ss_box_at(shape.centre), shape.radius);
        if (in_wedge(&view, box) && in_sight(&view, box))
            visible->pivots[kept++] = visible->pivots[i];
    }
    visible->count = kept;
    return true;
}
