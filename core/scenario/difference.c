#include "core/scenario/difference.h"

#include "core/base/array.h"

#include <stdio.h>

typedef struct pair {
    const char *dataset, *part;
    double first, second;
} pair;

static bool any_differs(const pair *pairs, size_t count, const char *item, size_t index,
                        ss_scenario_difference *found)
{
    for (const pair *p = pairs; p < pairs + count; p++) {
        if (p->first == p->second || (isnan(p->first) && isnan(p->second)))
            continue;
        *found = (ss_scenario_difference){p->dataset, "", p->first, p->second};
        if (item)
            snprintf(found->place, sizeof found->place, "%s %zu, %s", item, index, p->part);
        else
            snprintf(found->place, sizeof found->place, "%s", p->part);
        return true;
    }
    return false;
}

static bool boxes_differ(ss_box a, ss_box b, const char *dataset, const char *item, size_t index,
                         ss_scenario_difference *found)
{
    const pair pairs[] = {{dataset, "xmin", a.xmin, b.xmin},
                          {dataset, "ymin", a.ymin, b.ymin},
                          {dataset, "xmax", a.xmax, b.xmax},
                          {dataset, "ymax", a.ymax, b.ymax}};
    return any_differs(pairs, SS_COUNT(pairs), item, index, found);
}

static bool goals_differ(ss_goal a, ss_goal b, size_t agent, ss_scenario_difference *found)
{
    const pair point[] = {{"agents/goal", "x", a.box.xmin, b.box.xmin},
                          {"agents/goal", "y", a.box.ymin, b.box.ymin}};
    const pair speed = {"goals/speed", "speed", a.speed, b.speed};
    bool is_point = a.box.xmin == a.box.xmax && a.box.ymin == a.box.ymax;
    return (is_point && any_differs(point, SS_COUNT(point), "agent", agent, found)) ||
           boxes_differ(a.box, b.box, "goals/box", "agent", agent, found) ||
           any_differs(&speed, 1, "agent", agent, found);
}

static bool agents_differ(const ss_scenario *first, const ss_scenario *second, size_t index,
                          ss_scenario_difference *found)
{
    const ss_agent *a = &first->agents[index], *b = &second->agents[index];
    const pair pairs[] = {{"agents/start", "x", a->start.x, b->start.x},
                          {"agents/start", "y", a->start.y, b->start.y},
                          {"agents/radius", "radius", a->radius, b->radius},
                          {"agents/speed", "speed", a->speed, b->speed},
                          {"agents/heading", "heading", a->heading, b->heading},
                          {"agents/initial_speed", "speed", a->initial_speed, b->initial_speed},
                          {"agents/group", "group", a->group, b->group},
                          {"goals/offset", "number of goals", a->goal_count, b->goal_count}};
    if (any_differs(pairs, SS_COUNT(pairs), "agent", index, found))
        return true;
    for (size_t i = 0; i < a->goal_count; i++)
        if (goals_differ(first->goals[a->first_goal + i], second->goals[b->first_goal + i], index,
                         found))
            return true;
    return false;
}

static bool obstacles_differ(const ss_map *first, const ss_map *second, size_t index,
                             ss_scenario_difference *found)
{
    const ss_obstacle *a = &first->obstacles[index], *b = &second->obstacles[index];
    const pair kind[] = {
        {"obstacles/shape", "shape", a->shape, b->shape},
        {"obstacles/vertex_offset", "number of vertices", a->vertex_count, b->vertex_count}};
    if (any_differs(kind, SS_COUNT(kind), "obstacle", index, found))
        return true;
    for (size_t i = 0; i < a->vertex_count; i++) {
        ss_vec2 p = first->vertices[a->first_vertex + i], q = second->vertices[b->first_vertex + i];
        const pair vertex[] = {{"obstacles/vertices", "x", p.x, q.x},
                               {"obstacles/vertices", "y", p.y, q.y}};
        if (any_differs(vertex, SS_COUNT(vertex), "obstacle", index, found))
            return true;
    }
    return boxes_differ(a->box, b->box, "obstacles/box", "obstacle", index, found);
}

bool ss_scenarios_differ(const ss_scenario *first, const ss_scenario *second,
                         ss_scenario_difference *found)
{
    const pair sizes[] = {{"scenarios/agent_offset", "number of agents", (double)first->agent_count,
                           (double)second->agent_count},
                          {"scenarios/obstacle_range", "number of obstacles",
                           (double)first->map->obstacle_count,
                           (double)second->map->obstacle_count}};
    if (any_differs(sizes, SS_COUNT(sizes), NULL, 0, found))
        return true;
    for (size_t i = 0; i < first->agent_count; i++)
        if (agents_differ(first, second, i, found))
            return true;
    for (size_t i = 0; i < first->map->obstacle_count; i++)
        if (obstacles_differ(first->map, second->map, i, found))
            return true;
    return false;
}
