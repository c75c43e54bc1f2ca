#include "complexity/interactions/waypoints.h"

#include "complexity/interactions/thresholds.h"
#include "core/base/array.h"
#include "core/path/grid_path.h"

#include <stdlib.h>

#define MAX_COMPARISONS 1e9 /* all waypoints, times the most that one agent has in a second */

/* A waypoint at or past this distance (m) along the path is replaced by the goal. */
static double last_waypoint_distance(const ss_path *path)
{
    return path->length - SS_THRESHOLD_MARGIN;
}

size_t ss_waypoint_count(const ss_scenario *scenario, size_t agent)
{
    const ss_path *path = &scenario->routes[agent].path;
    if (path->count == 0)
        return 0;
    double spacing = 2 * scenario->agents[agent].radius;
    return (size_t)ceil(ss_max(last_waypoint_distance(path), 0) / spacing) + 1;
}

ss_waypoint ss_waypoint_at(const ss_scenario *scenario, size_t agent, size_t index)
{
    const ss_path *path = &scenario->routes[agent].path;
    double distance = 2 * scenario->agents[agent].radius * (double)index;
    if (distance >= last_waypoint_distance(path))
        distance = path->length;
    return (ss_waypoint){ss_path_point(path, distance), ss_route_time(scenario, agent, distance),
                         (uint32_t)agent};
}

static ss_status reserve(ss_waypoints *waypoints, size_t more, ss_error *err)
{
    if (waypoints->count + more > SS_MAX_WAYPOINTS)
        return ss_fail(err, SS_EINPUT, "the paths are too long to rate: over %d waypoints",
                       SS_MAX_WAYPOINTS);
    if (!SS_RESERVE(waypoints->items, waypoints->capacity, waypoints->count + more))
        return ss_fail_memory(err);
    return SS_OK;
}

static ss_status append_exact(const ss_scenario *scenario, size_t agent, ss_waypoints *waypoints,
                              ss_error *err)
{
    size_t count = ss_waypoint_count(scenario, agent);
    SS_TRY(reserve(waypoints, count, err));
    for (size_t i = 0; i < count; i++)
        waypoints->items[waypoints->count++] = ss_waypoint_at(scenario, agent, i);
    return SS_OK;
}

typedef struct grid_planner {
    ss_grid grid;
    ss_grid_path path;
} grid_planner;

/* An agent's own start and goal cells count as open, even if a wall cuts into them. */
static ss_status find_cells(grid_planner *planner, ss_vec2 from, ss_vec2 to, ss_error *err)
{
    ss_cell first = ss_grid_cell(&planner->grid, from), last = ss_grid_cell(&planner->grid, to);
    bool *start = ss_grid_at(&planner->grid, first), *goal = ss_grid_at(&planner->grid, last);
    bool start_was = *start, goal_was = *goal;
    *start = *goal = true;
    ss_status status = ss_grid_path_find(&planner->grid, first, last, &planner->path, err);
    *start = start_was;
    *goal = goal_was;
    return status;
}

static void walk_to(ss_waypoints *waypoints, ss_vec2 point, double speed)
{
    ss_waypoint last = waypoints->items[waypoints->count - 1];
    double distance = ss_distance(last.position, point);
    if (distance > SS_THRESHOLD_MARGIN)
        waypoints->items[waypoints->count++] =
            (ss_waypoint){point, last.time + distance / speed, last.agent};
}

/* Appends the start, the centres of the cells on the grid path, and each goal. */
static ss_status append_from_grid(const ss_scenario *scenario, size_t agent, grid_planner *planner,
                                  ss_waypoints *waypoints, ss_error *err)
{
    const ss_agent *walker = &scenario->agents[agent];
    const ss_route *route = &scenario->routes[agent];
    if (route->path.count == 0)
        return SS_OK;
    if (planner->grid.cell_size != 2 * walker->radius) {
        ss_grid_free(&planner->grid);
        SS_TRY(ss_grid_create(scenario->map, ss_scenario_bounds(scenario), 2 * walker->radius,
                              &planner->grid, err));
    }
    size_t before = waypoints->count;
    SS_TRY(reserve(waypoints, 1, err));
    waypoints->items[waypoints->count++] = (ss_waypoint){walker->start, 0, (uint32_t)agent};
    for (size_t leg = 0; leg < walker->goal_count; leg++) {
        ss_vec2 goal = route->path.turns[route->goal_turn[leg]].enter;
        double speed = scenario->goals[walker->first_goal + leg].speed;
        SS_TRY(find_cells(planner, waypoints->items[waypoints->count - 1].position, goal, err));
        if (planner->path.count == 0) {
            waypoints->count = before;
            return append_exact(scenario, agent, waypoints, err);
        }
        SS_TRY(reserve(waypoints, planner->path.count, err));
        for (size_t i = 1; i + 1 < planner->path.count; i++)
            walk_to(waypoints, ss_grid_centre(&planner->grid, planner->path.cells[i]), speed);
        walk_to(waypoints, goal, speed);
    }
    return SS_OK;
}

ss_status ss_waypoints_check_spacing(const ss_scenario *scenario, ss_error *err)
{
    double total = 0, most_a_second = 0;
    for (size_t i = 0; i < scenario->agent_count; i++) {
        const ss_agent *agent = &scenario->agents[i];
        double count = (double)ss_waypoint_count(scenario, i);
        total += count;
        for (size_t leg = 0; leg < agent->goal_count; leg++) {
            double rate = scenario->goals[agent->first_goal + leg].speed / (2 * agent->radius);
            most_a_second = ss_max(most_a_second, ss_min(rate, count));
        }
    }
    if (total * most_a_second <= MAX_COMPARISONS)
        return SS_OK;
    return ss_fail(err, SS_EINPUT,
                   "the waypoints are too many to compare: %.0f, with up to %.0f a second for one "
                   "agent; is a radius too small?",
                   total, most_a_second);
}

ss_status ss_waypoints_find(const ss_scenario *scenario, ss_path_kind paths,
                            ss_waypoints *waypoints, ss_error *err)
{
    waypoints->count = 0;
    size_t expected = 0;
    for (size_t i = 0; i < scenario->agent_count; i++)
        expected += ss_waypoint_count(scenario, i);
    SS_TRY(reserve(waypoints, expected, err));
    ss_status status = ss_waypoints_check_spacing(scenario, err);
    grid_planner planner = {0};
    for (size_t i = 0; status == SS_OK && i < scenario->agent_count; i++)
        status = paths == SS_PATHS_GRID ? append_from_grid(scenario, i, &planner, waypoints, err)
                                        : append_exact(scenario, i, waypoints, err);
    ss_grid_free(&planner.grid);
    free(planner.path.cells);
    return status;
}

void ss_waypoints_free(ss_waypoints *waypoints)
{
    free(waypoints->items);
    *waypoints = (ss_waypoints){0};
}
