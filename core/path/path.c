#include "core/path/path.h"

#include "core/base/array.h"
#include "core/math/trig.h"
#include "core/path/search.h"

#include <stdlib.h>

static bool write_straight(ss_segment way, ss_path *path)
{
    if (!SS_RESERVE(path->turns, path->capacity, 2))
        return false;
    path->count = 2;
    path->length = ss_distance(way.from, way.to);
    path->turns[0] = ss_plain_turn(way.from, 0);
    path->turns[1] = ss_plain_turn(way.to, path->length);
    return true;
}

/* Searches for a path on which the disc only touches the goal. `tried` is true if a search for a
 * path that puts its centre on the goal has failed. */
static bool search_for_touch(ss_path_graph *graph, ss_path_query *query, bool tried, ss_path *path)
{
    query->reach = graph->radius;
    bool done = ss_find_goal_contacts(graph->map, graph->radius, query->goal, &query->contacts);
    ss_vec2 beside = {query->goal.xmin - query->reach, query->goal.ymin};
    bool may_touch = query->contacts.count > 0 || query->overlapping ||
                     (!tried && ss_map_disc_fits(graph->map, beside, graph->radius));
    done = done && (!may_touch || ss_path_search(graph, query, path));
    free(query->contacts.items);
    return done;
}

static bool search_around(ss_path_graph *graph, ss_vec2 from, ss_box goal, ss_path *path)
{
    const ss_map *map = graph->map;
    ss_path_query query = {.from = from, .goal = goal};
    query.overlapping = !ss_map_disc_fits(map, from, graph->radius);
    ss_points way_out = {0};
    bool done = !query.overlapping || ss_find_way_out(map, graph->radius, from, &way_out);
    query.way_out = way_out.items;
    bool can_stand = goal.xmin == goal.xmax && goal.ymin == goal.ymax &&
                     ss_map_disc_fits(map, ss_box_corner(goal, 0), graph->radius);
    if (done && can_stand)
        done = ss_path_search(graph, &query, path);
    if (done && path->count == 0)
        done = search_for_touch(graph, &query, can_stand, path);
    free(way_out.items);
    return done;
}

ss_status ss_path_find(const ss_map *map, double radius, ss_vec2 from, ss_box goal, ss_path *path,
                       ss_error *err)
{
    path->count = 0;
    path->length = INFINITY;
    if (!isfinite(from.x) || !isfinite(from.y))
        return SS_OK;
    ss_segment straight = {from, ss_box_nearest(goal, from)};
    if (map->obstacle_count == 0 || ss_distance(from, straight.to) <= radius ||
        ss_map_way_clear(map, straight, radius))
        return write_straight(straight, path) ? SS_OK : ss_fail_memory(err);
    ss_path_graph *graph = ss_path_graph_get(map, radius);
    bool done = graph && search_around(graph, from, goal, path);
    if (graph && !graph->cached)
        ss_path_graph_free(graph);
    return done ? SS_OK : ss_fail_memory(err);
}

ss_vec2 ss_path_point(const ss_path *path, double distance)
{
    const ss_turn *turn = path->turns; /* ends as the last turn that begins by `distance` */
    if (!(distance < path->length))
        return turn[path->count - 1].leave;
    for (size_t count = path->count; count > 1; count -= count / 2)
        if (turn[count / 2].enter_distance <= distance)
            turn += count / 2;
    if (distance <= turn->enter_distance)
        return turn->enter;
    if (distance < turn->leave_distance) {
        ss_vec2 spoke = ss_sub(turn->enter, turn->centre);
        ss_vec2 turned = ss_direction((distance - turn->enter_distance) / turn->radius);
        return ss_add(turn->centre,
                      ss_point_along(ss_scale(spoke, turned.x), ss_left_of(spoke), turned.y));
    }
    double share =
        (distance - turn->leave_distance) / (turn[1].enter_distance - turn->leave_distance);
    return ss_point_along(turn->leave, ss_sub(turn[1].enter, turn->leave), share);
}

ss_vec2 ss_path_first_direction(const ss_path *path)
{
    for (size_t i = 1; i < path->count; i++) {
        const ss_turn *turn = &path->turns[i];
        if (turn->radius != 0)
            return ss_scale(ss_left_of(ss_sub(turn->enter, turn->centre)), turn->radius);
        if (turn->enter_distance > 0)
            return ss_sub(turn->enter, path->turns[0].leave);
    }
    return (ss_vec2){0, 0};
}

void ss_path_free(ss_path *path)
{
    free(path->turns);
    *path = (ss_path){0};
}

size_t ss_turn_point_count(const ss_turn *turn)
{
    const double arc_step = 0.2; /* rad */
    double length = turn->leave_distance - turn->enter_distance;
    return turn->radius == 0 ? 1 : 1 + (size_t)ceil(length / fabs(turn->radius) / arc_step);
}

ss_vec2 ss_turn_point(const ss_path *path, const ss_turn *turn, size_t k, double *distance)
{
    double length = turn->leave_distance - turn->enter_distance;
    *distance = turn->enter_distance;
    if (k == 0)
        return turn->enter;
    *distance += length * (double)k / (double)(ss_turn_point_count(turn) - 1);
    return ss_path_point(path, *distance);
}
