/* Each shape is tested only against the rays in the angle that it covers. */
#include "robot/model/lidar.h"

#include "core/map/index.h"
#include "core/map/obstacle.h"
#include "core/math/trig.h"
#include "robot/model/kinematics.h"

#include <stdlib.h>

ss_status ss_lidar_create(size_t rays, double range, ss_lidar *lidar, ss_error *err)
{
    *lidar = (ss_lidar){rays, range, calloc(rays + 1, sizeof(ss_vec2))};
    if (!lidar->directions)
        return ss_fail_memory(err);
    for (size_t ray = 0; ray < rays; ray++)
        lidar->directions[ray] = ss_direction(2 * M_PI * (double)ray / (double)rays);
    return SS_OK;
}

void ss_lidar_free(ss_lidar *lidar)
{
    free(lidar->directions);
    *lidar = (ss_lidar){0};
}

typedef struct scan {
    const ss_lidar *lidar;
    const ss_map *map;
    ss_vec2 position, heading;
    float *lengths;
} scan;

static const double ANGLE_ERROR = 0.01; /* rad: more than that of rough_angle */

/* From -pi to pi. It is several times quicker than ss_angle. */
static double rough_angle(ss_vec2 v)
{
    double x = fabs(v.x), y = fabs(v.y), ratio = ss_min(x, y) / ss_max(ss_max(x, y), 1e-300);
    double angle = ratio * (M_PI_4 + 0.273 * (1 - ratio));
    angle = y > x ? M_PI_2 - angle : angle;
    return copysign(v.x < 0 ? M_PI - angle : angle, v.y);
}

typedef struct ray_span {
    size_t first, count;
} ray_span;

/* The rays from one angle counter-clockwise to another, each within a full turn of 0. */
static ray_span rays_between(const ss_lidar *lidar, double from, double to)
{
    double rays = (double)lidar->rays, per_radian = rays / (2 * M_PI);
    size_t first = (size_t)((from - ANGLE_ERROR) * per_radian + 2 * rays) + 1;
    size_t last = (size_t)((to + ANGLE_ERROR) * per_radian + 2 * rays);
    size_t count = last + 1 - first;
    while (first >= lidar->rays)
        first -= lidar->rays;
    return (ray_span){first, count};
}

static size_t next_ray(const ss_lidar *lidar, size_t ray)
{
    return ray + 1 < lidar->rays ? ray + 1 : 0;
}

static void shorten(const scan *s, size_t ray, double length)
{
    s->lengths[ray] = (float)ss_min(s->lengths[ray], length);
}

static ss_vec2 as_seen(const scan *s, ss_vec2 point)
{
    return ss_into_frame(ss_sub(point, s->position), s->heading);
}

/* For a circle whose centre, in the robot's frame, is more than its radius away. */
static ray_span rays_over_circle(const ss_lidar *lidar, ss_vec2 centre, double distance,
                                 double radius)
{
    double sine = radius / distance, bearing = rough_angle(centre);
    double half = sine * (1 + (M_PI_2 - 1) * sine * sine); /* at least its arcsine */
    return rays_between(lidar, bearing - half, bearing + half);
}

static void scan_circle(const scan *s, ss_circle circle)
{
    const ss_lidar *lidar = s->lidar;
    ss_vec2 centre = as_seen(s, circle.centre);
    double distance = ss_length(centre), radius = circle.radius;
    if (distance - radius >= lidar->range)
        return;
    if (distance <= radius) {
        for (size_t ray = 0; ray < lidar->rays; ray++)
            s->lengths[ray] = 0;
        return;
    }
    ray_span span = rays_over_circle(lidar, centre, distance, radius);
    for (size_t ray = span.first; span.count-- > 0; ray = next_ray(lidar, ray)) {
        ss_vec2 along = ss_into_frame(centre, lidar->directions[ray]);
        double half_chord2 = radius * radius - along.y * along.y;
        if (half_chord2 >= 0 && along.x > 0)
            shorten(s, ray, along.x - sqrt(half_chord2));
    }
}

static void scan_edge(const scan *s, ss_segment edge)
{
    const ss_lidar *lidar = s->lidar;
    if (ss_segment_distance_squared(edge, s->position) >= lidar->range * lidar->range)
        return;
    ss_vec2 from = as_seen(s, edge.from), to = as_seen(s, edge.to);
    bool is_clockwise = ss_cross(from, to) < 0;
    ss_vec2 right = is_clockwise ? to : from, left = is_clockwise ? from : to;
    double start = rough_angle(right), end = rough_angle(left);
    ray_span span = rays_between(lidar, start, end < start - ANGLE_ERROR ? end + 2 * M_PI : end);
    for (size_t ray = span.first; span.count-- > 0; ray = next_ray(lidar, ray)) {
        ss_vec2 direction = lidar->directions[ray];
        double past_right = ss_cross(right, direction), before_left = ss_cross(direction, left);
        if (past_right >= 0 && before_left >= 0 && past_right + before_left > 0)
            shorten(s, ray, ss_cross(right, left) / (past_right + before_left));
    }
}

/* False for a box that lies between two rays, or beyond the ends of all that point at it. */
static bool may_be_hit(void *context, ss_box box)
{
    const scan *s = context;
    double nearest2 = ss_box_distance_squared(box, s->position);
    if (nearest2 >= s->lidar->range * s->lidar->range)
        return false;
    ss_vec2 middle = ss_box_centre(box), centre = as_seen(s, middle);
    double distance = ss_length(centre), radius = ss_distance(middle, ss_box_corner(box, 0));
    if (distance <= radius)
        return true;
    ray_span span = rays_over_circle(s->lidar, centre, distance, radius);
    for (size_t ray = span.first; span.count-- > 0; ray = next_ray(s->lidar, ray))
        if ((double)s->lengths[ray] * s->lengths[ray] > nearest2)
            return true;
    return false;
}

static bool scan_obstacle(void *context, size_t number)
{
    const scan *s = context;
    const ss_obstacle *obstacle = &s->map->obstacles[number];
    if (obstacle->shape == SS_SHAPE_CIRCLE)
        scan_circle(s, ss_obstacle_circle(obstacle));
    /* From outside an obstacle, the edges that face away are hidden by the others. */
    bool is_outside = ss_box_distance_squared(obstacle->box, s->position) > 0;
    double winding = is_outside ? ss_obstacle_winding(s->map, obstacle) : 0;
    for (size_t i = 0; i < ss_obstacle_edge_count(obstacle); i++) {
        ss_segment edge = ss_obstacle_edge(s->map, obstacle, i);
        if (winding * ss_cross(ss_sub(edge.to, edge.from), ss_sub(s->position, edge.from)) <= 0)
            scan_edge(s, edge);
    }
    return true;
}

void ss_lidar_scan(const ss_lidar *lidar, const ss_map *map, const ss_body *bodies, size_t count,
                   ss_vec2 heading, float *lengths)
{
    if (lidar->rays == 0)
        return;
    scan s = {lidar, map, bodies[0].position, heading, lengths};
    for (size_t ray = 0; ray < lidar->rays; ray++)
        lengths[ray] = (float)lidar->range;
    for (size_t i = 1; i < count; i++)
        if (bodies[i].walking)
            scan_circle(&s, (ss_circle){bodies[i].position, bodies[i].radius});
    ss_map_walk(map, s.position, may_be_hit, scan_obstacle, &s);
}
