/* Obstacles that are given as the outline of a walkable area, or as a wall along a line. */
#ifndef SS_CORE_MAP_WALLS_H
#define SS_CORE_MAP_WALLS_H

#include "core/map/map.h"

#define SS_WALL_WIDTH 0.1 /* m, unless it is given */
#define SS_RIM_WIDTH 1.0  /* m: how far the obstacles round a walkable area reach at most */

/** Adds obstacles round a simple polygon, so that nobody can leave it. */
ss_status ss_map_add_area(ss_map *map, const ss_vec2 *vertices, size_t count, ss_error *err);

/** Adds a wall that is centred on a line of two or more vertices, and ends flush with its ends. It
 * is one obstacle, unless it encloses a space or has many vertices. */
ss_status ss_map_add_wall(ss_map *map, const ss_vec2 *vertices, size_t count, double width,
                          ss_error *err);

#endif
