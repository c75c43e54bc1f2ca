/* A depth buffer round the eye. Obstacles are drawn into it roughly nearest first, and branches of
 * the map's tree that lie wholly behind what is drawn are skipped. */
#include "core/horizon.h"

#include "core/array.h"
#include "core/map_index.h"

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

/* The unit direction at which a sector begins. */
static ss_vec2 sector_start(int sector)
{
    double at = (double)(sector % SECTORS) / QUARTER;
    double x = at <= 2 ? 1 - at : at - 3;
    ss_vec2 way = {x, at <= 2 ? 1 - fabs(x) : fabs(x) - 1};
    return ss_scale(way, 1 / ss_length(way));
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
    double before = ss_dot(normal, sector_start(first));
    for (int sector = first; sector < end; sector++) {
        double after = ss_dot(normal, sector_start(sector + 1)), slant = ss_min(before, after);
        double *depth = &view->depth[sector % SECTORS];
        if (slant > 0)
            *depth = ss_min(*depth, distance / slant + view->eye_size + NEAREST_DRAWN);
        before = after;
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

/* From a point, the line to where the disc touches its next pivot lies in the strip that it sweeps.
 * From a circle only the strip's edge is known, and the touch may be two radii to the side. */
static bool in_sight(void *context, ss_box box)
{
    const horizon *view = context;
    ss_vec2 eye = view->lookout.eye.centre, facing = view->lookout.facing;
    ss_vec2 foremost = {facing.x > 0 ? box.xmax : box.xmin, facing.y > 0 ? box.ymax : box.ymin};
    if (ss_dot(facing, ss_sub(foremost, eye)) < -2 * view->lookout.radius - NEAREST_DRAWN)
        return false;
    if (view->eye_size > 0)
        box = ss_box_grow(box, 2 * view->lookout.radius);
    double distance = sqrt(ss_box_distance_squared(box, eye));
    if (distance <= view->eye_size + NEAREST_DRAWN)
        return true;
    ss_vec2 corners[] = {ss_box_corner(box, 0), ss_box_corner(box, 1), ss_box_corner(box, 2),
                         ss_box_corner(box, 3)};
    span covered = span_of(view, corners, box.xmin == box.xmax && box.ymin == box.ymax ? 1 : 4);
    int last = (int)(covered.high + SECTOR_MARGIN);
    for (int sector = (int)(covered.low - SECTOR_MARGIN); sector <= last; sector++)
        if (view->depth[sector % SECTORS] >= distance)
            return true;
    return false;
}

static bool take_in(void *context, size_t obstacle)
{
    horizon *view = context;
    draw_obstacle(view, &view->map->obstacles[obstacle]);
    ss_sighted *sighted = view->sighted;
    for (uint32_t i = view->pivots->first[obstacle]; i < view->pivots->first[obstacle + 1]; i++) {
        if (!SS_RESERVE(sighted->pivots, sighted->capacity, sighted->count + 1))
            return false;
        sighted->pivots[sighted->count++] = i;
    }
    return true;
}

bool ss_pivots_in_sight(const ss_map *map, const ss_pivots *pivots, ss_lookout lookout,
                        ss_sighted *sighted)
{
    horizon view = {map, pivots, lookout, fabs(lookout.eye.radius), {0}, sighted};
    for (size_t i = 0; i < SECTORS; i++)
        view.depth[i] = INFINITY;
    size_t kept = sighted->count;
    if (!ss_map_walk(map, lookout.eye.centre, in_sight, take_in, &view))
        return false;
    for (size_t i = kept; i < sighted->count; i++) {
        ss_circle shape = pivots->items[sighted->pivots[i]].shape;
        if (in_sight(&view, ss_box_grow(ss_box_at(shape.centre), shape.radius)))
            sighted->pivots[kept++] = sighted->pivots[i];
    }
    sighted->count = kept;
    return true;
}
