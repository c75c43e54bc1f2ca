/* Points on the edge of the space in which a disc fits. */
#ifndef SS_CORE_MAP_FREE_SPACE_H
#define SS_CORE_MAP_FREE_SPACE_H

#include "core/map/obstacle.h"

typedef struct ss_points {
    ss_vec2 *items;
    size_t count, capacity;
} ss_points;

/* Both append to the list, and return false if memory ran out. */

/** The nearest place, if there is one, where a disc that overlaps obstacles at `start` fits. It is
 *  within two radii of the obstacle's surface, and not across another obstacle. */
bool ss_find_way_out(const ss_map *map, double radius, ss_vec2 start, ss_points *found);

/** The places where the disc fits and touches both the goal and an obstacle. If there are none,
 *  it fits either all round the goal or nowhere. */
bool ss_find_goal_rim(const ss_map *map, double radius, ss_box goal, ss_points *found);

#endif
