/* Groups of obstacles that overlap or touch, if only at a corner. */
#ifndef SS_COMPLEXITY_STEERPLEX_OBSTACLE_GROUPS_H
#define SS_COMPLEXITY_STEERPLEX_OBSTACLE_GROUPS_H

#include "core/map/map.h"

/** Counts the groups, and caches the count in the map. False if memory ran out. */
bool ss_count_obstacle_groups(const ss_map *map, size_t *count);

/** Sets leaders[i] to one obstacle of obstacle i's group, the same for all of it. Returns how many
 *  groups there are. */
size_t ss_find_obstacle_groups(const ss_map *map, size_t *leaders);

#endif
