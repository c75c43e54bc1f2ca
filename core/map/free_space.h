/* Finding points on the boundary of free space: the positions at which a disc fits. */
#ifndef SS_CORE_MAP_FREE_SPACE_H
#define SS_CORE_MAP_FREE_SPACE_H

#include "core/map/obstacle.h"

typedef struct ss_points {
    ss_vec2 *items;
    size_t count, capacity;
} ss_points;

/* Both append to the list, and return false if memory ran out. */

/** Finds the nearest free position, if any, for a disc that overlaps obstacles at `start`. It is
 *  within two radii of the obstacle's surface, and not beyond another obstacle. */
bool ss_find_way_out(const ss_map *map, double radius, ss_vec2 start, ss_points *found);

/** Finds the free positions at which the disc touches both the goal and an obstacle. If there are
 *  none, the disc fits either everywhere around the goal or nowhere. */
bool ss_find_goal_contacts(const ss_map *map, double radius, ss_box goal, ss_points *found);

#endif
