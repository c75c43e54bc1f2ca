/* A depth buffer round the eye. Obstacles are drawn into it nearest first, and branches of
 * the map's tree that lie wholly behind what is drawn are skipped. */
#include "core/path/visible_pivots.h"

#include "core/base/heap.h"
#include "core/map/index.h"

#include <pthread.h>
#include <stdlib.h>

enum { QUARTER = 128, SECTORS = 4 * QUARTER };

/* So that a line that only grazes an obstacle is never taken for blocked. */
#define SECTOR_MARGIN 0.05 /* sectors */
#define NEAREST_DRAWN 0.01 /* m */

typedef struct horizon {
    const ss_map *map;
    const ss_pivots *pivots;
    ss_lookout lookout;
    double eye_size;       /* m, unsigned */
    double depth[SECTORS]; /* m from the eye's centre; all beyond is hidden */
    ss_sighted *sighted;
} horizon;

/* The direction of the sight line through a point, from 0 to SECTORS. It is measured along a
 * diamond, which needs no trigonometry. */
static inline double bearing(const horizon *view, ss_vec2 point)
{
    ss_vec2 way = ss_sub(point, view->lookout.eye.centre);
    double eye = view->lookout.eye.radius;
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

/* Of points that span less than half a turn. */
static inline span span_of(const horizon *view, const ss_vec2 *points, size_t count)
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

/* Of a box that does not hold the eye. From a point, two corners are its outline. */
static inline span span_of_box(const horizon *view, ss_box box)
{
    if (view->eye_size > 0)
        return span_of(view,
                       (ss_vec2[]){ss_box_corner(box, 0), ss_box_corner(box, 1),
                                   ss_box_corner(box, 2), ss_box_corner(box, 3)},
                       4);
    ss_vec2 eye = view->lookout.eye.centre;
    bool right = box.xmin > eye.x, left = box.xmax < eye.x;
    bool above = box.ymin > eye.y, below = box.ymax < eye.y;
    const double x[] = {box.xmin, box.xmax}, y[] = {box.ymin, box.ymax};
    double low = bearing(view, (ss_vec2){x[above | (left & !below)], y[left | (below & !right)]});
    double high = bearing(view, (ss_vec2){x[below | (left & !above)], y[right | (below & !left)]});
    return (span){SECTORS + low, SECTORS + high + (high < low - QUARTER ? SECTORS : 0)};
}

static void draw_wall(horizon *view, ss_segment wall)
{
    ss_vec2 normal = ss_left_of(ss_sub(wall.to, wall.from));
    normal = ss_scale(normal, 1 / ss_length(normal));
    double distance = ss_dot(normal, ss_sub(wall.from, view->lookout.eye.centre));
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

static void draw_obstacle(horizon *view, const ss_obstacle *obstacle)
{
    if (obstacle->shape == SS_SHAPE_BOX) {
        /* The diagonals hide as much as the box does. */
        for (size_t i = 0; i < 2; i++)
            draw_wall(view, (ss_segment){ss_box_corner(obstacle->box, i),
                                         ss_box_corner(obstacle->box, i + 2)});
    } else if (obstacle->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(obstacle);
        ss_vec2 across = ss_left_of(ss_sub(circle.centre, view->lookout.eye.centre));
        across = ss_scale(across, circle.radius / ss_length(across));
        draw_wall(view, (ss_segment){ss_sub(circle.centre, across), ss_add(circle.centre, across)});
    } else {
        for (size_t i = 0; i < obstacle->vertex_count; i++)
            draw_wall(view, ss_obstacle_edge(view->map, obstacle, i));
    }
}

static inline bool in_wedge(const horizon *view, ss_box box)
{
    double inside = INFINITY;
    for (size_t i = 0; i < 2; i++) {
        ss_vec2 inward = view->lookout.inward[i];
        ss_vec2 deepest = {inward.x > 0 ? box.xmax : box.xmin, inward.y > 0 ? box.ymax : box.ymin};
        inside = ss_min(inside, ss_dot(inward, ss_sub(deepest, view->lookout.eye.centre)));
    }
    return inside >= -2 * view->lookout.radius - NEAREST_DRAWN;
}

/* From a point, the line to where the disc touches its next pivot lies in the strip that it sweeps.
 * From a circle only the strip's edge is known, and the touch may be two radii to the side. */
static bool in_sight(const horizon *view, ss_box box)
{
    ss_vec2 eye = view->lookout.eye.centre;
    if (view->eye_size > 0)
        box = ss_box_grow(box, 2 * view->lookout.radius);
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

static bool take_in(horizon *view, size_t obstacle)
{
    draw_obstacle(view, &view->map->obstacles[obstacle]);
    ss_sighted *sighted = view->sighted;
    for (uint32_t i = view->pivots->first[obstacle]; i < view->pivots->first[obstacle + 1]; i++) {
        if (!SS_RESERVE(sighted->pivots, sighted->capacity, sighted->count + 1))
            return false;
        sighted->pivots[sighted->count++] = i;
    }
    return true;
}

static bool look_round(horizon *view)
{
    const ss_map_node *tree = ss_map_tree(view->map);
    ss_heap waiting = {0};
    bool done = tree && ss_heap_push(&waiting, 0, 0);
    while (done && waiting.count > 0) {
        const ss_map_node *node = &tree[ss_heap_pop(&waiting)];
        if (!in_sight(view, node->box))
            continue;
        if (node->leaf) {
            done = take_in(view, node->first);
            continue;
        }
        for (uint32_t i = node->first; done && i < node->first + 2; i++)
            done = !in_wedge(view, tree[i].box) ||
                   ss_heap_push(&waiting,
                                ss_box_distance_squared(tree[i].box, view->lookout.eye.centre), i);
    }
    free(waiting.entries);
    return done;
}

bool ss_pivots_in_sight(const ss_map *map, const ss_pivots *pivots, ss_lookout lookout,
                        ss_sighted *sighted)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_sector_starts);
    horizon view = {map, pivots, lookout, fabs(lookout.eye.radius), {0}, sighted};
    for (size_t i = 0; i < SECTORS; i++)
        view.depth[i] = INFINITY;
    size_t kept = sighted->count;
    if (!look_round(&view))
        return false;
    for (size_t i = kept; i < sighted->count; i++) {
        ss_circle shape = pivots->items[sighted->pivots[i]].shape;
        ss_box box = ss_box_grow(ss_box_at(shape.centre), shape.radius);
        if (in_wedge(&view, box) && in_sight(&view, box))
            sighted->pivots[kept++] = sighted->pivots[i];
    }
    sighted->count = kept;
    return true;
}
