/* A* over a tangent graph. */
#ifndef SS_CORE_PATH_SEARCH_H
#define SS_CORE_PATH_SEARCH_H

#include "core/map/free_space.h"
#include "core/path/graph.h"
#include "core/path/path.h"

typedef struct ss_path_query {
    ss_vec2 from;
    bool overlapping;       /* the disc does not fit at `from` */
    const ss_vec2 *way_out; /* if overlapping: the nearest free position, or NULL */
    ss_box goal;
    double reach;       /* m: the disc stops this far from the goal; the rest is a straight line */
    ss_points contacts; /* if reach > 0: stopping points that also touch an obstacle */
} ss_path_query;

/** Fills the path if there is one, and otherwise leaves it alone. False if memory ran out. */
bool ss_path_search(ss_path_graph *graph, const ss_path_query *query, ss_path *path);

#endif
