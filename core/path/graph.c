#include "core/path/graph.h"

#include "core/base/array.h"
#include "core/map/index.h"
#include "core/math/trig.h"
#include "core/path/visible_pivots.h"

#include <stdlib.h>

/* With up to this many pivots, a search tries them all and tests a tangent only when it takes it.
 * Larger maps serve many searches, so each tangent is tested once and kept if it is clear. */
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
        free(graph->at[i].edges[0]);
        free(graph->at[i].edges[1]);
        free(graph->at[i].blocked);
    }
    free(graph);
}

/* Whether the list has a shorter edge in the same direction, which makes this one redundant. */
static bool extends_edge(const ss_edge_list *edges, ss_vec2 direction, double length)
{
    const double rounding = 1e-12, min_gap = 1e-3; /* rad, m */
    for (const ss_tangent_edge *edge = edges->items; edge < edges->items + edges->count; edge++)
        if (ss_distance_squared(edge->direction, direction) < rounding * rounding &&
            edge->length > min_gap && edge->length < length - min_gap)
            return true;
    return false;
}

/* Appends the tangent from `orbit` to a pivot, if usable. `source` is NULL for a plain point. */
static inline __attribute__((always_inline)) void add_edge(const ss_path_graph *graph,
                                                           const ss_pivot *source, ss_circle orbit,
                                                           uint32_t pivot, bool left,
                                                           ss_edge_list *edges)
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
    if (!edges->checked || (!extends_edge(edges, direction, length) &&
                            ss_map_way_clear(graph->map, way, graph->radius)))
        edges->items[edges->count++] =
            (ss_tangent_edge){pivot, left, direction, length, ss_angle(leave), ss_angle(enter)};
}

static ss_viewpoint viewpoint_from(const ss_path_graph *graph, const ss_pivot *source,
                                   ss_circle orbit)
{
    ss_viewpoint viewpoint = {.eye = {orbit.centre, 0}, .radius = graph->radius};
    double side = orbit.radius > 0 ? 1 : -1;
    if (source && ss_pivot_is_round(source)) {
        viewpoint.eye.radius = side * source->shape.radius;
    } else if (source) {
        double cosine = ss_max(source->spread, 0);
        ss_vec2 ahead = ss_scale(ss_left_of(source->axis), side * sqrt(1 - cosine * cosine));
        viewpoint.inward[0] = ss_point_along(ahead, source->axis, cosine);
        viewpoint.inward[1] = ss_point_along(ahead, source->axis, -cosine);
    }
    return viewpoint;
}

/* Lists the pivots in the viewpoint's wedge, even hidden ones. False if memory ran out. */
static bool list_ahead(const ss_pivots *pivots, const ss_viewpoint *viewpoint, ss_pivot_list *ahead)
{
    if (!SS_RESERVE(ahead->pivots, ahead->capacity, pivots->count))
        return false;
    for (uint32_t i = 0; i < pivots->count; i++) {
        ss_circle shape = pivots->items[i].shape;
        ss_vec2 apart = ss_sub(shape.centre, viewpoint->eye.centre);
        double inside =
            ss_min(ss_dot(viewpoint->inward[0], apart), ss_dot(viewpoint->inward[1], apart));
        ahead->pivots[ahead->count] = i;
        ahead->count += inside + shape.radius + 2 * viewpoint->radius + SS_TOUCH >= 0;
    }
    return true;
}

static ss_edge_list *edges_to(const ss_path_graph *graph, const ss_pivot *source, ss_circle orbit,
                              const uint32_t *targets, size_t count)
{
    ss_edge_list *edges = malloc(sizeof *edges + 2 * count * sizeof(ss_tangent_edge));
    if (!edges)
        return NULL;
    *edges = (ss_edge_list){0, graph->large && source};
    for (size_t i = 0; i < count; i++) {
        add_edge(graph, source, orbit, targets[i], true, edges);
        add_edge(graph, source, orbit, targets[i], false, edges);
    }
    ss_edge_list *trimmed = realloc(edges, sizeof *edges + edges->count * sizeof(ss_tangent_edge));
    return trimmed ? trimmed : edges;
}

static ss_edge_list *make_edges(const ss_path_graph *graph, const ss_pivot *source, ss_circle orbit)
{
    ss_viewpoint viewpoint = viewpoint_from(graph, source, orbit);
    ss_pivot_list visible = {0};
    bool listed = graph->large ? ss_visible_pivots(graph->map, graph->pivots, viewpoint, &visible)
                               : list_ahead(graph->pivots, &viewpoint, &visible);
    ss_edge_list *edges =
        listed ? edges_to(graph, source, orbit, visible.pivots, visible.count) : NULL;
    free(visible.pivots);
    return edges;
}

const ss_edge_list *ss_path_graph_edges(ss_path_graph *graph, uint32_t pivot, bool left)
{
    const ss_edge_list *edges = graph->at[pivot].edges[left];
    if (edges)
        return edges;
    return ss_cache_publish(
        &graph->at[pivot].edges[left],
        make_edges(graph, &graph->pivots->items[pivot], ss_orbit(graph, pivot, left)));
}

ss_edge_list *ss_path_graph_edges_from(const ss_path_graph *graph, ss_vec2 point)
{
    return make_edges(graph, NULL, (ss_circle){point, 0});
}

const ss_blocked_angles *ss_path_graph_blocked_angles(ss_path_graph *graph, uint32_t pivot)
{
    const ss_blocked_angles *blocked = graph->at[pivot].blocked;
    if (blocked)
        return blocked;
    return ss_cache_publish(
        &graph->at[pivot].blocked,
        ss_pivot_blocked_angles(graph->map, &graph->pivots->items[pivot], graph->radius));
}
