/* The outlines of obstacles, and collision tests for a disc that moves along a segment. */
#ifndef SS_CORE_MAP_OBSTACLE_H
#define SS_CORE_MAP_OBSTACLE_H

#include "core/map/map.h"
#include "core/math/geometry.h"

/** The centre and radius of a circular obstacle. */
static inline ss_circle ss_obstacle_circle(const ss_obstacle *obstacle)
{
    return (ss_circle){ss_box_centre(obstacle->box), (obstacle->box.xmax - obstacle->box.xmin) / 2};
}

/** The number of edges, which is 0 for a circle. */
static inline size_t ss_obstacle_edge_count(const ss_obstacle *obstacle)
{
    return obstacle->shape == SS_SHAPE_BOX ? 4 : obstacle->vertex_count;
}

static inline ss_segment ss_obstacle_edge(const ss_map *map, const ss_obstacle *obstacle,
                                          size_t edge)
{
    if (obstacle->shape == SS_SHAPE_BOX)
        return (ss_segment){ss_box_corner(obstacle->box, edge),
                            ss_box_corner(obstacle->box, edge + 1)};
    const ss_vec2 *vertices = map->vertices + obstacle->first_vertex;
    return (ss_segment){vertices[edge], vertices[edge + 1 < obstacle->vertex_count ? edge + 1 : 0]};
}

/** 1 if the edges run counter-clockwise, else -1. */
double ss_obstacle_winding(const ss_map *map, const ss_obstacle *obstacle);

/** Whether a segment comes within `distance` metres of the filled obstacle. */
bool ss_obstacle_within(const ss_map *map, size_t obstacle, ss_segment segment, double distance);

/** Whether a disc can walk the segment and overlap no obstacle. Touching is allowed. */
bool ss_map_way_clear(const ss_map *map, ss_segment way, double radius);

/** The same test for a disc that starts in overlap, which is allowed if it gets no deeper. */
bool ss_map_way_leads_out(const ss_map *map, ss_segment way, double radius);

#endif
