/* The tangent graph of a map for one disc radius. Its edges are computed on demand.
 *
 * A disc's centre passes a pivot on an orbit: a circle whose radius is positive for a left turn and
 * negative for a right turn. A plain point is an orbit of radius 0. */
#ifndef SS_CORE_PATH_GRAPH_H
#define SS_CORE_PATH_GRAPH_H

#include "core/path/pivots.h"

/** A tangent to a pivot's orbit. */
typedef struct ss_tangent_edge {
    uint32_t pivot;
    bool left;
    ss_vec2 direction;               /* unit */
    double length;                   /* m */
    double leave_angle, enter_angle; /* rad from the axes of the pivots at its two ends */
} ss_tangent_edge;

/** The tangents that leave one orbit. */
typedef struct ss_edge_list {
    size_t count;
    bool checked; /* true if all are known to be clear, false if none has been tested */
    ss_tangent_edge items[];
} ss_edge_list;

typedef struct ss_path_graph {
    const ss_map *map;
    const ss_pivots *pivots;
    double radius; /* m */
    bool large;    /* too many pivots to test every pair */
    bool cached;   /* the map owns it */
    struct {
        void *_Atomic edges[2];
        void *_Atomic blocked;
    } at[]; /* by pivot */
} ss_path_graph;

/** The map's graph, or one for the caller to free if it is not `cached`. NULL if memory ran out. */
ss_path_graph *ss_path_graph_get(const ss_map *map, double radius);
void ss_path_graph_free(ss_path_graph *graph); /* accepts NULL */

/* These return NULL if memory ran out. The graph owns the results of the first two. */
const ss_edge_list *ss_path_graph_edges(ss_path_graph *graph, uint32_t pivot, bool left);
const ss_blocked_angles *ss_path_graph_blocked_angles(ss_path_graph *graph, uint32_t pivot);
ss_edge_list *ss_path_graph_edges_from(const ss_path_graph *graph, ss_vec2 point);

static inline ss_circle ss_orbit(const ss_path_graph *graph, uint32_t pivot, bool left)
{
    ss_circle shape = graph->pivots->items[pivot].shape;
    return (ss_circle){shape.centre, (shape.radius + graph->radius) * (left ? 1 : -1)};
}

/** Where on the orbit the disc moves in `direction`. */
static inline ss_vec2 ss_orbit_point(ss_circle orbit, ss_vec2 direction)
{
    return ss_point_along(orbit.centre, ss_left_of(direction), -orbit.radius);
}

/** Finds the line that leaves one orbit and joins the other, if there is one. */
static inline bool ss_tangent(ss_circle from, ss_circle to, ss_vec2 *direction, double *length)
{
    ss_vec2 apart = ss_sub(to.centre, from.centre);
    double square = ss_dot(apart, apart), shift = to.radius - from.radius;
    double rest = square - shift * shift;
    if (square == 0 || rest < -2 * SS_TOUCH * fabs(shift))
        return false;
    *length = sqrt(ss_max(rest, 0));
    *direction = ss_scale(ss_point_along(ss_scale(apart, *length), ss_left_of(apart), -shift),
                          1 / (rest >= 0 ? square : sqrt(square) * fabs(shift)));
    return true;
}

/** (cos, sin) of the angle from a pivot's axis to where an orbiting disc moves in `direction`. The
 *  pivot's own edges block that position if the cosine is below the pivot's spread. */
static inline ss_vec2 ss_pivot_contact(const ss_pivot *pivot, bool left, ss_vec2 direction)
{
    ss_vec2 contact = {ss_cross(pivot->axis, direction), -ss_dot(pivot->axis, direction)};
    return ss_scale(contact, left ? 1 : -1);
}

#endif
