/* Where and when agents are expected along their paths. */
#ifndef SS_COMPLEXITY_INTERACTIONS_WAYPOINTS_H
#define SS_COMPLEXITY_INTERACTIONS_WAYPOINTS_H

#include "core/scenario/scenario.h"

#define SS_MAX_WAYPOINTS 20000000 /* in a scenario */

typedef enum ss_path_kind {
    SS_PATHS_EXACT, /* every two radii along the true shortest path, and the goal */
    SS_PATHS_GRID   /* the cells of an 8-neighbour A* on a grid of two radii */
} ss_path_kind;

typedef struct ss_waypoint {
    ss_vec2 position;
    double time; /* s */
    uint32_t agent;
} ss_waypoint;

/** Starts as {0} and may be reused. Sorted by agent, then by time. */
typedef struct ss_waypoints {
    ss_waypoint *items;
    size_t count, capacity;
} ss_waypoints;

/** Fills the list from a planned scenario. An agent with no path has no waypoints. An agent that
 *  has a path, but none on the grid, gets its exact waypoints. */
ss_status ss_waypoints_find(const ss_scenario *scenario, ss_path_kind paths,
                            ss_waypoints *waypoints, ss_error *err);

/** Refuses a planned scenario with so many waypoints close in time that finding their interactions
 *  would take minutes. ss_waypoints_find includes this check. */
ss_status ss_waypoints_check_spacing(const ss_scenario *scenario, ss_error *err);

/** How many exact waypoints an agent of a planned scenario has, and one of them. */
size_t ss_waypoint_count(const ss_scenario *scenario, size_t agent);
ss_waypoint ss_waypoint_at(const ss_scenario *scenario, size_t agent, size_t index);

void ss_waypoints_free(ss_waypoints *waypoints);

#endif
