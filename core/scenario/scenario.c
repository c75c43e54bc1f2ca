#include "core/scenario/scenario.h"

#include "core/base/array.h"
#include "core/base/threads.h"
#include "core/math/trig.h"

#include <stdlib.h>
#include <string.h>

#define THREADED_WORK 8192 /* agents times obstacles; from here on threads are faster */

ss_scenario *ss_scenario_create(ss_map *map)
{
    ss_scenario *scenario = calloc(1, sizeof *scenario);
    if (!scenario)
        return NULL;
    scenario->map = map ? ss_map_share(map) : ss_map_create();
    if (scenario->map)
        return scenario;
    free(scenario);
    return NULL;
}

void ss_scenario_forget_routes(ss_scenario *scenario)
{
    for (size_t i = 0; scenario->routes && i < scenario->agent_count; i++)
        ss_path_free(&scenario->routes[i].path);
    free(scenario->routes);
    scenario->routes = NULL;
}

void ss_scenario_free(ss_scenario *scenario)
{
    if (!scenario)
        return;
    ss_scenario_forget_routes(scenario);
    ss_map_release(scenario->map);
    free(scenario->source);
    free(scenario->agents);
    free(scenario->goals);
    free(scenario);
}

ss_agent ss_agent_defaults(ss_vec2 start)
{
    return (ss_agent){
        .start = start, .radius = SS_DEFAULT_RADIUS, .speed = SS_DEFAULT_SPEED, .heading = NAN};
}

static ss_status check_size(const char *what, double value, double least, double most,
                            const char *unit, ss_error *err)
{
    if (!(value > 0))
        return ss_fail(err, SS_EINPUT, "%s must be above 0 %s, got %g", what, unit, value);
    if (value < least || value > most)
        return ss_fail(err, SS_EINPUT, "%s must be from %g to %g %s, got %g", what, least, most,
                       unit, value);
    return SS_OK;
}

static ss_status check_agent(const ss_agent *agent, const ss_goal *goals, size_t goal_count,
                             ss_error *err)
{
    SS_TRY(ss_box_check(ss_box_at(agent->start), "an agent's start", err));
    SS_TRY(check_size("an agent's radius", agent->radius, SS_MIN_RADIUS, SS_MAX_RADIUS, "m", err));
    SS_TRY(check_size("an agent's speed", agent->speed, SS_MIN_SPEED, SS_MAX_SPEED, "m/s", err));
    if (isinf(agent->heading))
        return ss_fail(err, SS_EINPUT, "an agent's heading must be finite");
    if (!(agent->initial_speed >= 0 && agent->initial_speed <= SS_MAX_SPEED))
        return ss_fail(err, SS_EINPUT, "an agent's initial speed must be from 0 to %g m/s, got %g",
                       SS_MAX_SPEED, agent->initial_speed);
    if (goal_count == 0)
        return ss_fail(err, SS_EINPUT, "an agent needs a goal");
    for (size_t i = 0; i < goal_count; i++) {
        SS_TRY(ss_box_check(goals[i].box, "a goal", err));
        if (!isnan(goals[i].speed))
            SS_TRY(check_size("a goal's speed", goals[i].speed, SS_MIN_SPEED, SS_MAX_SPEED, "m/s",
                              err));
    }
    return SS_OK;
}

ss_status ss_scenario_add_agent(ss_scenario *scenario, ss_agent agent, const ss_goal *goals,
                                size_t goal_count, ss_error *err)
{
    SS_TRY(check_agent(&agent, goals, goal_count, err));
    if (scenario->agent_count >= SS_MAX_AGENTS || scenario->goal_count + goal_count > SS_MAX_GOALS)
        return ss_fail(err, SS_EINPUT, "a scenario may have at most %d agents and %d goals",
                       SS_MAX_AGENTS, SS_MAX_GOALS);
    if (!SS_RESERVE(scenario->agents, scenario->agent_capacity, scenario->agent_count + 1) ||
        !SS_RESERVE(scenario->goals, scenario->goal_capacity, scenario->goal_count + goal_count))
        return ss_fail_memory(err);
    ss_scenario_forget_routes(scenario);
    agent.first_goal = (uint32_t)scenario->goal_count;
    agent.goal_count = (uint32_t)goal_count;
    for (size_t i = 0; i < goal_count; i++)
        scenario->goals[scenario->goal_count++] =
            (ss_goal){goals[i].box, isnan(goals[i].speed) ? agent.speed : goals[i].speed};
    agent.speed = scenario->goals[agent.first_goal].speed;
    scenario->agents[scenario->agent_count++] = agent;
    return SS_OK;
}

ss_status ss_scenario_copy(const ss_scenario *scenario, const char *source, ss_scenario **copy,
                           ss_error *err)
{
    ss_scenario *made = ss_scenario_create(scenario->map);
    ss_status status =
        made && (!source || (made->source = strdup(source))) ? SS_OK : ss_fail_memory(err);
    for (size_t i = 0; status == SS_OK && i < scenario->agent_count; i++) {
        const ss_agent *agent = &scenario->agents[i];
        status = ss_scenario_add_agent(made, *agent, scenario->goals + agent->first_goal,
                                       agent->goal_count, err);
    }
    if (status == SS_OK)
        made->index = scenario->index;
    else
        ss_scenario_free(made);
    *copy = status == SS_OK ? made : NULL;
    return status;
}

/* Extends a path to the next goal, or empties it if there is none. False if memory ran out. */
static bool add_leg(const ss_map *map, double radius, ss_box goal, ss_path *path)
{
    ss_path leg = {0};
    ss_vec2 from = path->turns[path->count - 1].leave;
    bool done = ss_path_find(map, radius, from, goal, &leg, NULL) == SS_OK &&
                SS_RESERVE(path->turns, path->capacity, path->count + leg.count);
    for (size_t i = 1; done && i < leg.count; i++) {
        leg.turns[i].enter_distance += path->length;
        leg.turns[i].leave_distance += path->length;
        path->turns[path->count++] = leg.turns[i];
    }
    path->length += leg.length;
    if (leg.count == 0)
        path->count = 0;
    ss_path_free(&leg);
    return done;
}

/* False if memory ran out. */
static bool plan_agent(ss_scenario *scenario, size_t index)
{
    ss_agent *agent = &scenario->agents[index];
    const ss_goal *goals = scenario->goals + agent->first_goal;
    ss_route *route = &scenario->routes[index];
    ss_path *path = &route->path;
    if (ss_path_find(scenario->map, agent->radius, agent->start, goals->box, path, NULL) != SS_OK)
        return false;
    route->duration = path->length / goals->speed;
    for (size_t i = 0; path->count > 0; i++) {
        route->goal_turn[i] = (uint32_t)path->count - 1;
        if (i + 1 == agent->goal_count)
            break;
        double before = path->length;
        if (!add_leg(scenario->map, agent->radius, goals[i + 1].box, path))
            return false;
        route->duration += (path->length - before) / goals[i + 1].speed;
    }
    if (isnan(agent->heading))
        agent->heading = ss_angle(
            path->count > 0 ? ss_path_first_direction(path)
                            : ss_sub(ss_box_nearest(goals->box, agent->start), agent->start));
    return true;
}

static bool plan_agents(ss_scenario *scenario)
{
    size_t count = scenario->agent_count;
    bool done = true;
    if (count * scenario->map->obstacle_count < THREADED_WORK || count < 2 || ss_threads(0) == 1) {
        for (size_t i = 0; done && i < count; i++)
            done = plan_agent(scenario, i);
        return done;
    }
#pragma omp parallel for schedule(dynamic) reduction(&& : done) num_threads(ss_threads(0))
    for (size_t i = 0; i < count; i++)
        done = done && plan_agent(scenario, i);
    return done;
}

ss_status ss_scenario_plan(ss_scenario *scenario, ss_error *err)
{
    if (scenario->routes)
        return SS_OK;
    /* One block: the routes, then every goal_turn. */
    size_t count = scenario->agent_count;
    scenario->routes =
        calloc(1, count * sizeof(ss_route) + (scenario->goal_count + 1) * sizeof(uint32_t));
    if (!scenario->routes)
        return ss_fail_memory(err);
    uint32_t *goal_turns = (uint32_t *)(scenario->routes + count);
    for (size_t i = 0; i < count; i++)
        scenario->routes[i].goal_turn = goal_turns + scenario->agents[i].first_goal;
    if (plan_agents(scenario))
        return SS_OK;
    ss_scenario_forget_routes(scenario);
    return ss_fail_memory(err);
}

ss_vec2 ss_route_position(const ss_scenario *scenario, size_t agent, double time)
{
    const ss_agent *walker = &scenario->agents[agent];
    const ss_goal *goals = scenario->goals + walker->first_goal;
    const ss_route *route = &scenario->routes[agent];
    double walked = 0;
    size_t leg = 0;
    for (; leg + 1 < walker->goal_count; leg++) {
        double end = route->path.turns[route->goal_turn[leg]].enter_distance;
        if (walked + time * goals[leg].speed <= end)
            break;
        time -= (end - walked) / goals[leg].speed;
        walked = end;
    }
    return ss_path_point(&route->path, walked + time * goals[leg].speed);
}

double ss_route_time(const ss_scenario *scenario, size_t agent, double distance)
{
    const ss_agent *walker = &scenario->agents[agent];
    const ss_goal *goal = scenario->goals + walker->first_goal;
    const ss_route *route = &scenario->routes[agent];
    double walked = 0, time = 0;
    for (size_t leg = 0; leg + 1 < walker->goal_count; leg++, goal++) {
        double end = route->path.turns[route->goal_turn[leg]].enter_distance;
        if (distance <= end)
            break;
        time += (end - walked) / goal->speed;
        walked = end;
    }
    return time + (distance - walked) / goal->speed;
}

ss_box ss_scenario_bounds(const ss_scenario *scenario)
{
    ss_box bounds = SS_EMPTY_BOX;
    for (size_t i = 0; i < scenario->agent_count; i++)
        bounds = ss_box_union(bounds, ss_box_at(scenario->agents[i].start));
    for (size_t i = 0; i < scenario->goal_count; i++)
        bounds = ss_box_union(bounds, scenario->goals[i].box);
    return ss_box_union(bounds, ss_map_bounds(scenario->map));
}

double ss_tolerance_scale(const ss_scenario *scenario)
{
    const double full_size = 0.2; /* m */
    double smallest = full_size;
    for (size_t i = 0; i < scenario->agent_count; i++)
        smallest = ss_min(smallest, scenario->agents[i].radius);
    return smallest / full_size;
}

ss_status ss_scenario_list_add(ss_scenario_list *list, ss_scenario *scenario, ss_error *err)
{
    if (!SS_RESERVE(list->items, list->capacity, list->count + 1)) {
        ss_scenario_free(scenario);
        return ss_fail_memory(err);
    }
    list->items[list->count++] = scenario;
    return SS_OK;
}

void ss_scenario_list_free(ss_scenario_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        ss_scenario_free(list->items[i]);
    free(list->items);
    *list = (ss_scenario_list){0};
}
