#include "core/path/graph.h"

#include "core/base/array.h"
#include "core/map/index.h"
#include "core/math/trig.h"
#include "core/path/visible_pivots.h"

#include <stdlib.h>

/* Up to here a search tries every pivot, and checks only the tangents that it wants to take.
 * Larger maps serve many searches, so each tangent is checked once, and kept if it is clear. */
#define FEW_PIVOTS 160

static ss_path_graph *create_graph(const ss_map *map, double radius)
{
    const ss_pivots *pivots = ss_map_pivots(map);
    ss_path_graph *graph =
        pivots ? calloc(1, sizeof *graph + pivots->count * sizeof graph->at[0]) : NULL;
    if (graph)
        *graph = (ss_path_graph){map, pivots, radius, pivots->count > FEW_PIVOTS, true};
    return graph;
}

static void free_cached_graph(void *graph)
{
    ss_path_graph_free(graph);
}

ss_path_graph *ss_path_graph_get(const ss_map *map, double radius)
{
    for (size_t i = 0; i < SS_CACHED_RADII; i++) {
        ss_path_graph *graph = map->cache->graphs[i];
        if (!graph) {
            map->cache->free_graph = free_cached_graph;
            graph = ss_cache_publish(&map->cache->graphs[i], create_graph(map, radius));
        }
        if (!graph || graph->radius == radius)
            return graph;
    }
    ss_path_graph *graph = create_graph(map, radius);
    if (graph)
        graph->cached = false;
    return graph;
}

void ss_path_graph_free(ss_path_graph *graph)
{
    for (size_t i = 0; graph && i < graph->pivots->count; i++) {
        free(graph->at[i].fans[0]);
        free(graph->at[i].fans[1]);
        free(graph->at[i].pinches);
    }
    free(graph);
}

/* Along a row of corners, the links from each to the next make longer ones needless. */
static bool passes_link(const ss_fan *fan, ss_vec2 direction, double length)
{
    const double rounding = 1e-12, headway = 1e-3; /* rad, m */
    for (const ss_tangent_edge *link = fan->links; link < fan->links + fan->count; link++)
        if (ss_distance_squared(link->direction, direction) < rounding * rounding &&
            link->length > headway && link->length < length - headway)
            return true;
    return false;
}

/* Appends the tangent from `orbit`, which is that of `source` unless that is NULL. */
static inline __attribute__((always_inline)) void add_link(const ss_path_graph *graph,
                                                           const ss_pivot *source, ss_circle orbit,
                                                           uint32_t pivot, bool left, ss_fan *fan)
{
    const ss_pivot *target = &graph->pivots->items[pivot];
    ss_circle next = ss_orbit(graph, pivot, left);
    ss_vec2 direction, leave = {0, 0};
    double length;
    if (!ss_tangent(orbit, next, &direction, &length))
        return;
    ss_vec2 enter = ss_pivot_contact(target, left, direction);
    double margin = enter.x - target->spread;
    if (source) {
        leave = ss_pivot_contact(source, orbit.radius > 0, direction);
        margin = ss_min(margin, leave.x - source->spread);
    }
    if (margin < 0)
        return;
    ss_segment way = {ss_orbit_point(orbit, direction), ss_orbit_point(next, direction)};
    if (!fan->checked ||
        (!passes_link(fan, direction, length) && ss_map_way_clear(graph->map, way, graph->radius)))
        fan->links[fan->count++] =
            (ss_tangent_edge){pivot, left, direction, length, ss_angle(leave), ss_angle(enter)};
}

static ss_lookout lookout_from(const ss_path_graph *graph, const ss_pivot *source, ss_circle orbit)
{
    ss_lookout lookout = {.eye = {orbit.centre, 0}, .radius = graph->radius};
    double side = orbit.radius > 0 ? 1 : -1;
    if (source && ss_pivot_is_round(source)) {
        lookout.eye.radius = side * source->shape.radius;
    } else if (source) {
        double cosine = ss_max(source->spread, 0);
        ss_vec2 ahead = ss_scale(ss_left_of(source->axis), side * sqrt(1 - cosine * cosine));
        lookout.inward[0] = ss_point_along(ahead, source->axis, cosine);
        lookout.inward[1] = ss_point_along(ahead, source->axis, -cosine);
    }
    return lookout;
}

/* Lists the pivots that lie in the lookout's wedge, hidden or not. False if memory ran out. */
static bool list_ahead(const ss_pivots *pivots, const ss_lookout *lookout, ss_sighted *ahead)
{
    if (!SS_RESERVE(ahead->pivots, ahead->capacity, pivots->count))
        return false;
    for (uint32_t i = 0; i < pivots->count; i++) {
        ss_circle shape = pivots->items[i].shape;
        ss_vec2 apart = ss_sub(shape.centre, lookout->eye.centre);
        double inside =
            ss_min(ss_dot(lookout->inward[0], apart), ss_dot(lookout->inward[1], apart));
        ahead->pivots[ahead->count] = i;
        ahead->count += inside + shape.radius + 2 * lookout->radius + SS_TOUCH >= 0;
    }
    return true;
}

static ss_fan *link_to(const ss_path_graph *graph, const ss_pivot *source, ss_circle orbit,
                       const uint32_t *targets, size_t count)
{
    ss_fan *fan = malloc(sizeof *fan + 2 * count * sizeof(ss_tangent_edge));
    if (!fan)
        return NULL;
    *fan = (ss_fan){0, graph->large && source};
    for (size_t i = 0; i < count; i++) {
        add_link(graph, source, orbit, targets[i], true, fan);
        add_link(graph, source, orbit, targets[i], false, fan);
    }
    ss_fan *trimmed = realloc(fan, sizeof *fan + fan->count * sizeof(ss_tangent_edge));
    return trimmed ? trimmed : fan;
}

static ss_fan *make_fan(const ss_path_graph *graph, const ss_pivot *source, ss_circle orbit)
{
    ss_lookout lookout = lookout_from(graph, source, orbit);
    ss_sighted sighted = {0};
    bool listed = graph->large ? ss_pivots_in_sight(graph->map, graph->pivots, lookout, &sighted)
                               : list_ahead(graph->pivots, &lookout, &sighted);
    ss_fan *fan = listed ? link_to(graph, source, orbit, sighted.pivots, sighted.count) : NULL;
    free(sighted.pivots);
    return fan;
}

const ss_fan *ss_path_graph_fan(ss_path_graph *graph, uint32_t pivot, bool left)
{
    const ss_fan *fan = graph->at[pivot].fans[left];
    if (fan)
        return fan;
    return ss_cache_publish(
        &graph->at[pivot].fans[left],
        make_fan(graph, &graph->pivots->items[pivot], ss_orbit(graph, pivot, left)));
}

ss_fan *ss_path_graph_fan_from(const ss_path_graph *graph, ss_vec2 point)
{
    return make_fan(graph, NULL, (ss_circle){point, 0});
}

const ss_pinches *ss_path_graph_pinches(ss_path_graph *graph, uint32_t pivot)
{
    const ss_pinches *pinches = graph->at[pivot].pinches;
    if (pinches)
        return pinches;
    return ss_cache_publish(
        &graph->at[pivot].pinches,
        ss_pivot_pinches(graph->map, &graph->pivots->items[pivot], graph->radius));
}
