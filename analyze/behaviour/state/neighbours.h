/* Finding the neighbours of each agent at one tick, with a uniform grid. */
#ifndef SS_ANALYZE_BEHAVIOUR_STATE_NEIGHBOURS_H
#define SS_ANALYZE_BEHAVIOUR_STATE_NEIGHBOURS_H

#include "analyze/behaviour/state/clock.h"

enum { SS_MAX_LINKS = 50000000 }; /* ordered pairs of neighbours at one tick */

typedef struct ss_grid_agent {
    ss_vec2 position;
    uint32_t lane;
} ss_grid_agent;

typedef struct ss_neighbour_link {
    double squared; /* m^2, between the centres */
    uint32_t lane;
} ss_neighbour_link;

/** Starts as {0}. The grid wraps around, so that a distant agent does not force larger cells. */
typedef struct ss_neighbours {
    double reach;          /* m: the side of a cell, and the longest link */
    size_t side;           /* cells; a power of two */
    uint32_t *cells;       /* [side * side + 1]: where each cell begins in `agents` */
    ss_grid_agent *agents; /* the agents present, by cell */
    uint32_t *places;      /* scratch for sorting them */
    size_t agent_count;
    ss_neighbour_link *links;
    struct ss_link_range {
        uint32_t first, end;
    } * of;                   /* each lane's links; none if it is empty */
    double *radii;            /* of each lane */
    double widest, narrowest; /* m, of the radii */
    size_t cell_capacity, agent_capacity, place_capacity, link_capacity, range_capacity,
        radius_capacity;
} ss_neighbours;

/** Links each pair of agents that are within `range` metres, or near enough to touch, and on
 *  levels that meet. */
ss_status ss_neighbours_find(ss_neighbours *near, const ss_clock *clock, double range,
                             ss_error *err);
void ss_neighbours_free(ss_neighbours *near);

/** Visits each agent within `range` of a point once, and perhaps others. Any range is allowed. */
void ss_neighbours_visit(const ss_neighbours *near, ss_vec2 point, double range,
                         void (*visit)(void *context, const ss_grid_agent *agents, size_t count),
                         void *context);

/** Whether a linked agent is within the range (given squared) of `lane`, or touches it. */
static inline bool ss_link_within(const ss_neighbours *near, size_t lane, ss_neighbour_link link,
                                  double range_squared)
{
    double touching = near->radii[lane] + near->radii[link.lane];
    return link.squared <= ss_max(range_squared, touching * touching);
}

#endif
