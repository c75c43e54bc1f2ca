#include "core/path_graph.h"

#include "core/horizon.h"
#include "core/map_index.h"
#include "core/trig.h"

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

ss_path_graph *ss_path_graph_get(const ss_map *map, double radius)
{
    for (size_t i = 0; i < SS_CACHED_RADII; i++) {
        ss_path_graph *graph = map->cache->graphs[i];
        if (!graph)
            graph = ss_cache_publish(&map->cache->graphs[i], create_graph(map, radius));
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

/* Appends the tangent from `orbit`, which is that of `source` unless that is NULL. */
static inline void add_link(const ss_path_graph *graph, const ss_pivot *source, ss_circle orbit,
                            ss_link link, ss_fan *fan)
{
    const ss_pivot *target = &graph->pivots->items[link.pivot];
    ss_circle next = ss_orbit(graph, link.pivot, link.left);
    if (!ss_tangent(orbit, next, &link.direction, &link.length))
        return;
    ss_vec2 enter = ss_pivot_contact(target, link.left, link.direction), leave = {0, 0};
    if (source) {
        leave = ss_pivot_contact(source, orbit.radius > 0, link.direction);
        if (leave.x < source->spread)
            return;
    }
    if (enter.x < target->spread)
        return;
    ss_segment way = {ss_orbit_point(orbit, link.direction), ss_orbit_point(next, link.direction)};
    if (fan->checked && !ss_map_way_clear(graph->map, way, graph->radius))
        return;
    link.leave_angle = ss_angle(leave);
    link.enter_angle = ss_angle(enter);
    fan->links[fan->count++] = link;
}

static ss_lookout lookout_from(const ss_path_graph *graph, const ss_pivot *source, ss_circle orbit)
{
    ss_lookout lookout = {{orbit.centre, 0}, {0, 0}, graph->radius};
    double side = orbit.radius > 0 ? 1 : -1;
    if (source && source->shape.radius > 0)
        lookout.eye.radius = side * source->shape.radius;
    else if (source)
        lookout.facing = ss_scale(ss_left_of(source->axis), side);
    return lookout;
}

static ss_fan *make_fan(const ss_path_graph *graph, const ss_pivot *source, ss_circle orbit)
{
    ss_sighted sighted = {0};
    bool seen = !graph->large || ss_pivots_in_sight(graph->map, graph->pivots,
                                                    lookout_from(graph, source, orbit), &sighted);
    size_t count = graph->large ? sighted.count : graph->pivots->count;
    ss_fan *fan = seen ? malloc(sizeof *fan + 2 * count * sizeof(ss_link)) : NULL;
    if (fan) {
        *fan = (ss_fan){0, graph->large && source};
        for (uint32_t i = 0; i < count; i++) {
            uint32_t pivot = sighted.pivots ? sighted.pivots[i] : i;
            add_link(graph, source, orbit, (ss_link){.pivot = pivot, .left = true}, fan);
            add_link(graph, source, orbit, (ss_link){.pivot = pivot, .left = false}, fan);
        }
        ss_fan *trimmed = realloc(fan, sizeof *fan + fan->count * sizeof(ss_link));
        fan = trimmed ? trimmed : fan;
    }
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
