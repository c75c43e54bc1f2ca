#include "complexity/traits/timetable.h"

#include "core/map/index.h"
#include "core/motion/outcome.h"

#include <stdlib.h>

#define MOST_TICKS 4e6 /* in all walks */

enum { ARRAYS = 10, SPARE_TICKS = SS_TICKS_BEFORE + 1 + SS_TICKS_AFTER };
enum { LEFT, RIGHT, AHEAD, WAYS };

/* The distances to the nearest obstacle from points on three sides of four ticks. */
typedef struct probe {
    const ss_map *map;
    ss_vec2 origin; /* of the points */
    ss_box area;    /* no obstacle outside it matters */
    ss_quad2 points[WAYS];
    ss_quad least2[WAYS]; /* m^2 */
    bool any;
} probe;

static inline bool is_in_area(void *context, ss_box box)
{
    const ss_box *area = &((const probe *)context)->area;
    return ss_max(ss_max(box.xmin - area->xmax, area->xmin - box.xmax),
                  ss_max(box.ymin - area->ymax, area->ymin - box.ymax)) <= 0;
}

static ss_quad shape_distance2(const probe *at, size_t obstacle, ss_quad2 points)
{
    ss_quad distance = {0};
    for (int i = 0; i < SS_QUAD; i++)
        distance[i] = (float)ss_obstacle_distance(
            at->map, obstacle, ss_add(at->origin, (ss_vec2){points.x[i], points.y[i]}));
    return distance * distance;
}

static inline bool measure_obstacle(void *context, size_t obstacle)
{
    probe *at = context;
    const ss_obstacle *shape = &at->map->obstacles[obstacle];
    ss_vec2 low = ss_sub(ss_box_corner(shape->box, 0), at->origin);
    ss_vec2 high = ss_sub(ss_box_corner(shape->box, 2), at->origin);
    for (size_t way = 0; way < WAYS; way++) {
        ss_quad2 point = at->points[way];
        ss_quad2 gap = {point.x - ss_quad_clamp(point.x, (float)low.x, (float)high.x),
                        point.y - ss_quad_clamp(point.y, (float)low.y, (float)high.y)};
        ss_quad distance2 = ss_quad_dot(gap, gap);
        if (shape->shape != SS_SHAPE_BOX && ss_quad_greatest(at->least2[way] - distance2) > 0)
            distance2 = shape_distance2(at, obstacle, point);
        at->least2[way] = ss_quad_min(at->least2[way], distance2);
    }
    return at->any = true;
}

/* Measures clearance by two steps outward from the disc's edge, each as long as the distance to the
 * nearest obstacle. Unlike a ray cast, the result does not jump when it grazes a corner. */
static void measure_tightness(const ss_map *map, const ss_walk *walk, ptrdiff_t tick)
{
    ss_quad2 place = ss_walk_place(walk, tick), facing = ss_walk_facing(walk, tick);
    const ss_quad2 ways[WAYS] = {{-facing.y, facing.x}, {facing.y, -facing.x}, facing};
    float radius = walk->diameter / 2, open = SS_OPEN_CLEARANCE * walk->diameter;
    ss_box centres = {
        walk->start.x - ss_quad_greatest(-place.x), walk->start.y - ss_quad_greatest(-place.y),
        walk->start.x + ss_quad_greatest(place.x), walk->start.y + ss_quad_greatest(place.y)};
    probe at = {.map = map, .origin = walk->start, .area = ss_box_grow(centres, radius + open)};
    ss_quad clearance[WAYS] = {{0}};
    for (int step = 0; step < 2; step++) {
        for (size_t way = 0; way < WAYS; way++) {
            at.points[way] = ss_quad_along(place, ways[way], radius + clearance[way]);
            at.least2[way] = (open - clearance[way]) * (open - clearance[way]);
        }
        ss_map_walk(map, ss_box_centre(centres), is_in_area, measure_obstacle, &at);
        if (!at.any)
            return;
        for (size_t way = 0; way < WAYS; way++)
            clearance[way] += ss_quad_root(at.least2[way]);
    }
    float *const tightness[WAYS] = {walk->left, walk->right, walk->ahead};
    for (size_t way = 0; way < WAYS; way++)
        *(ss_quad *)(tightness[way] + tick) = ss_quad_clamp(1 - clearance[way] / open, 0, 1);
}

/* Fills the positions. Ticks after arrival hold the goal, and ticks before 0 hold the start. */
static void fill_places(const ss_scenario *scenario, size_t agent, double tick, const ss_walk *walk)
{
    const ss_route *route = &scenario->routes[agent];
    ss_vec2 goal = route->path.turns[route->path.count - 1].leave;
    for (ptrdiff_t k = 1; k <= walk->steps + SS_TICKS_AFTER; k++) {
        double time = (double)k * tick;
        ss_vec2 place = ss_sub(
            time < route->duration ? ss_route_position(scenario, agent, time) : goal, walk->start);
        walk->x[k] = (float)place.x;
        walk->y[k] = (float)place.y;
    }
}

/* The facing is the direction from the previous position to the next. Those coincide at the goal,
 * so there the path's final direction is blended in. */
static void fill_facings(const ss_scenario *scenario, size_t agent, const ss_walk *walk)
{
    const ss_path *path = &scenario->routes[agent].path;
    double radius = scenario->agents[agent].radius;
    ss_vec2 last = ss_scale(
        ss_sub(ss_path_point(path, path->length), ss_path_point(path, path->length - radius)),
        walk->fastest / radius);
    const ss_quad2 onward = {ss_quad_of((float)last.x), ss_quad_of((float)last.y)};
    for (ptrdiff_t k = 0; k < walk->steps + SS_TICKS_AFTER; k += SS_QUAD) {
        ptrdiff_t at = k < walk->steps + SS_TICKS_AFTER - SS_QUAD ? k : walk->steps + SS_QUAD;
        ss_quad2 chord = ss_quad_sub(ss_walk_place(walk, at + 1), ss_walk_place(walk, at - 1));
        chord = ss_quad_along(chord, onward, 1 - ss_steps_before(walk->end, at));
        ss_quad length = ss_quad_max(ss_quad_length(chord), ss_quad_of(walk->fastest / 10));
        *(ss_quad *)(walk->facing_x + at) = chord.x / length;
        *(ss_quad *)(walk->facing_y + at) = chord.y / length;
    }
    for (ptrdiff_t k = 1; k <= SS_TICKS_BEFORE; k++) {
        walk->facing_x[-k] = walk->facing_x[0];
        walk->facing_y[-k] = walk->facing_y[0];
    }
}

/* For four ticks: 1 with up to 0.85 diameters to spare, which is a lane, and 0 from 1.15. */
static ss_quad in_lane(const ss_walk *walk, ptrdiff_t tick)
{
    ss_quad spare = ss_spare_width(ss_quad_at(walk->left + tick), ss_quad_at(walk->right + tick));
    return ss_quad_clamp((1.15F - spare) * (1 / 0.3F), 0, 1);
}

/* Follows the lane in which a walk starts straight backward, a radius at a time. Returns the
 * diameters to its end, and sets *closed if that end is a wall. */
static float lane_before_start(const ss_map *map, const ss_walk *walk, float *closed)
{
    enum { MOST_STEPS = 20 };
    float x[SS_QUAD], y[SS_QUAD], facing_x[SS_QUAD], facing_y[SS_QUAD], tightness[WAYS][SS_QUAD];
    const ss_walk backward = {.start = walk->start,
                              .x = x,
                              .y = y,
                              .facing_x = facing_x,
                              .facing_y = facing_y,
                              .left = tightness[LEFT],
                              .right = tightness[RIGHT],
                              .ahead = tightness[AHEAD],
                              .diameter = walk->diameter};
    float length = 0, inside = in_lane(walk, 0)[0];
    *closed = 0;
    for (int step = 0; step < MOST_STEPS && inside > 0; step += SS_QUAD) {
        for (int i = 0; i < SS_QUAD; i++) {
            float distance = (float)(step + i) * (walk->diameter / 2);
            facing_x[i] = -walk->facing_x[0];
            facing_y[i] = -walk->facing_y[0];
            x[i] = facing_x[i] * distance;
            y[i] = facing_y[i] * distance;
            tightness[LEFT][i] = tightness[RIGHT][i] = tightness[AHEAD][i] = 0;
        }
        measure_tightness(map, &backward, 0);
        ss_quad narrow = in_lane(&backward, 0);
        ss_quad blocked = ss_quad_clamp(5 * (ss_quad_at(backward.ahead) - 0.6F), 0, 1);
        for (int i = 0; i < SS_QUAD; i++) {
            *closed += inside * narrow[i] * blocked[i];
            inside *= narrow[i] * (1 - blocked[i]);
            length += inside / 2;
        }
    }
    return length;
}

static void measure_lanes(const ss_map *map, const ss_walk *walk)
{
    float *narrow = walk->lane_ahead; /* until the last loop overwrites it */
    ss_quad any = {0};
    for (ptrdiff_t k = 0; k <= walk->steps; k += SS_QUAD)
        any += *(ss_quad *)(narrow + k) = in_lane(walk, k);
    if (ss_quad_greatest(any) == 0)
        return;
    float closed = 0, behind = lane_before_start(map, walk, &closed), ahead = 0;
    for (ptrdiff_t k = 0; k <= walk->steps; k++) {
        walk->lane_behind[k] = behind = narrow[k] * (behind + walk->stride);
        walk->dead_end[k] = closed *= narrow[k];
    }
    for (ptrdiff_t k = walk->steps; k >= 0; k--)
        walk->lane_ahead[k] = ahead =
            narrow[k] * (ahead + walk->stride * ss_steps_before(walk->end, k)[0]);
}

static void fill_walk(const ss_scenario *scenario, size_t agent, double tick, float *memory,
                      ss_walk *walk)
{
    float **const arrays[ARRAYS] = {
        &walk->x,     &walk->y,     &walk->facing_x,    &walk->facing_y,   &walk->left,
        &walk->right, &walk->ahead, &walk->lane_behind, &walk->lane_ahead, &walk->dead_end};
    for (ptrdiff_t i = 0; i < ARRAYS; i++)
        *arrays[i] = memory + SS_TICKS_BEFORE + i * (walk->steps + SPARE_TICKS);
    fill_places(scenario, agent, tick, walk);
    fill_facings(scenario, agent, walk);
    if (scenario->map->obstacle_count == 0)
        return;
    for (ptrdiff_t k = 0; k < walk->steps + 2; k += SS_QUAD)
        measure_tightness(scenario->map, walk, k);
    measure_lanes(scenario->map, walk);
}

static bool has_to_walk(const ss_scenario *scenario, size_t agent)
{
    const double rounding = 1e-6; /* m */
    double walk = ss_least_walk(scenario, agent);
    return walk > rounding && isfinite(walk);
}

/* The length of a tick, in seconds. */
static double choose_tick(const ss_scenario *scenario)
{
    double walkers = 0, radii_a_second = 0, seconds = 0;
    for (size_t i = 0; i < scenario->agent_count; i++)
        if (has_to_walk(scenario, i)) {
            const ss_route *route = &scenario->routes[i];
            walkers++;
            seconds += route->duration;
            radii_a_second += route->path.length / route->duration / scenario->agents[i].radius;
        }
    return walkers > 0 ? ss_max(walkers / radii_a_second, seconds / MOST_TICKS) : 1;
}

static ss_walk size_walk(const ss_scenario *scenario, size_t agent, double tick)
{
    const ss_agent *walker = &scenario->agents[agent];
    const ss_route *route = &scenario->routes[agent];
    ss_walk walk = {.start = walker->start, .diameter = (float)(2 * walker->radius)};
    if (!has_to_walk(scenario, agent))
        return walk;
    walk.tie_break = ss_tie_break((uint32_t)agent);
    walk.end = (float)(ss_route_time(scenario, agent, route->path.length - walker->radius) / tick);
    walk.steps = (ptrdiff_t)ceilf(walk.end);
    walk.stride = (float)(route->path.length / route->duration * tick / walk.diameter);
    for (size_t i = 0; i < walker->goal_count; i++)
        walk.fastest =
            (float)ss_max(walk.fastest, scenario->goals[walker->first_goal + i].speed * tick);
    return walk;
}

static size_t floats_in(const ss_walk *walk)
{
    return walk->steps > 0 ? ARRAYS * (size_t)(walk->steps + SPARE_TICKS) : 0;
}

ss_status ss_timetable_make(const ss_scenario *scenario, ss_timetable *timetable, ss_error *err)
{
    size_t count = scenario->agent_count, floats = 0;
    *timetable = (ss_timetable){.walks = malloc((count + 1) * sizeof(ss_walk)), .count = count};
    if (!timetable->walks)
        return ss_fail_memory(err);
    double tick = choose_tick(scenario);
    for (size_t i = 0; i < count; i++) {
        timetable->walks[i] = size_walk(scenario, i, tick);
        floats += floats_in(&timetable->walks[i]);
        if (timetable->walks[i].steps > timetable->most_steps)
            timetable->most_steps = timetable->walks[i].steps;
        timetable->latest_end = fmaxf(timetable->latest_end, timetable->walks[i].end);
    }
    float *next = timetable->memory = calloc(floats + 1, sizeof *next);
    if (!next) {
        ss_timetable_free(timetable);
        return ss_fail_memory(err);
    }
    for (size_t i = 0; i < count; next += floats_in(&timetable->walks[i++]))
        if (timetable->walks[i].steps > 0)
            fill_walk(scenario, i, tick, next, &timetable->walks[i]);
    return SS_OK;
}

void ss_timetable_free(ss_timetable *timetable)
{
    free(timetable->walks);
    free(timetable->memory);
    *timetable = (ss_timetable){0};
}
