/* Shortest paths of a disc among obstacles. */
#ifndef SS_CORE_PATH_PATH_H
#define SS_CORE_PATH_PATH_H

#include "core/map/map.h"

/** A place where the path bends: an arc about a corner or circle, or a plain point (the start, a
 *  goal). The path runs straight from one turn's `leave` to the next turn's `enter`. */
typedef struct ss_turn {
    ss_vec2 centre;
    double radius; /* m: above 0 turning left, below 0 turning right, 0 for a plain point */
    ss_vec2 enter, leave;
    double enter_distance, leave_distance; /* m along the path */
} ss_turn;

static inline ss_turn ss_plain_turn(ss_vec2 point, double distance)
{
    return (ss_turn){point, 0, point, point, distance, distance};
}

/** Starts as {0} and may be reused. The first and last turns are plain points. */
typedef struct ss_path {
    ss_turn *turns;
    size_t count, capacity; /* count is 0 where there is no path, else at least 2 */
    double length;          /* m; INFINITY where there is no path */
} ss_path;

/** The shortest way for a disc from `from` to `goal` (a point is a box of no size).
 *  A disc that starts overlapping an obstacle may leave it, and a goal counts as reachable if the
 *  disc can touch it. Finding no path is not an error. The result depends on the arguments alone,
 *  and threads may share the map. */
ss_status ss_path_find(const ss_map *map, double radius, ss_vec2 from, ss_box goal, ss_path *path,
                       ss_error *err);

/** The point `distance` metres along a path that exists, or its end. */
ss_vec2 ss_path_point(const ss_path *path, double distance);

/** A path is drawn as a line through each turn's points: one for a plain turn, else several along
 *  the arc. The second function gives point `k` and its distance along the path. */
size_t ss_turn_point_count(const ss_turn *turn);
ss_vec2 ss_turn_point(const ss_path *path, const ss_turn *turn, size_t k, double *distance);

/** The path's initial direction, not of unit length; zero if the path has no length. */
ss_vec2 ss_path_first_direction(const ss_path *path);

void ss_path_free(ss_path *path);

#endif
