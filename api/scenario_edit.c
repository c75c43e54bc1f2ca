/* Building and changing a scenario in memory. */
#include "api/scenario_call.h"
#include "core/base/array.h"
#include "core/text/suggest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { GOAL_NUMBERS = 5 };

ss_status ss_scenario_new(ss_scenario **scenario, ss_error *err)
{
    SS_NEED_OUTPUT(scenario);
    return (*scenario = ss_scenario_create(NULL)) ? SS_OK : ss_fail_memory(err);
}

static ss_status check_number(const char *kind, int64_t number, size_t count, ss_error *err)
{
    if (number >= 0 && (uint64_t)number < count)
        return SS_OK;
    return ss_fail(err, SS_EUSAGE, "there is no %s %" PRId64 "; the scenario has %zu", kind, number,
                   count);
}

/* A value that a file's reader calls bad input is here a bad argument. */
static ss_status as_usage(ss_status status)
{
    return status == SS_EINPUT ? SS_EUSAGE : status;
}

static ss_status append_walker(ss_scenario *scenario, const ss_walker_options *walker,
                               ss_error *err)
{
    if (walker->goal_count > SS_MAX_GOALS)
        return ss_fail(err, SS_EUSAGE, "a scenario has at most %d goals", SS_MAX_GOALS);
    size_t count = walker->goal_count ? walker->goal_count : 1;
    ss_goal *goals = calloc(count, sizeof *goals);
    if (!goals)
        return ss_fail_memory(err);
    goals[0] = (ss_goal){ss_box_at((ss_vec2){walker->goal_x, walker->goal_y}), NAN};
    for (size_t i = 0; i < walker->goal_count; i++) {
        const double *row = walker->goals + GOAL_NUMBERS * i;
        goals[i] = (ss_goal){{row[0], row[1], row[2], row[3]}, row[4]};
    }
    const ss_agent agent = {.start = {walker->x, walker->y},
                            .radius = walker->radius,
                            .speed = walker->speed,
                            .heading = walker->heading,
                            .initial_speed = walker->initial_speed,
                            .group = walker->group == -1 ? (int32_t)scenario->agent_count
                                                         : walker->group};
    ss_status status = ss_scenario_add_agent(scenario, agent, goals, count, err);
    free(goals);
    return as_usage(status);
}

/* Puts the walker in an agent's place, or if it is NULL, leaves that agent out. Goals are stored in
 * the order of their agents, so all are copied. */
static ss_status replace_agent(ss_scenario *scenario, int64_t number,
                               const ss_walker_options *walker, ss_error *err)
{
    SS_TRY(check_number("agent", number, scenario->agent_count, err));
    ss_scenario *made = ss_scenario_create(scenario->map);
    ss_status status = made ? SS_OK : ss_fail_memory(err);
    for (size_t i = 0; status == SS_OK && i < scenario->agent_count; i++) {
        const ss_agent *agent = &scenario->agents[i];
        if (i != (size_t)number)
            status = ss_scenario_add_agent(made, *agent, scenario->goals + agent->first_goal,
                                           agent->goal_count, err);
        else if (walker)
            status = append_walker(made, walker, err);
    }
    if (status == SS_OK) {
        ss_scenario old = *scenario;
        *scenario = *made;
        *made = old;
        scenario->index = old.index;
        scenario->source = old.source;
        made->source = NULL;
    }
    ss_scenario_free(made);
    return status;
}

ss_status ss_scenario_set_agent(ss_scenario *scenario, int64_t agent,
                                const ss_walker_options *walker, ss_error *err)
{
    SS_NEED(scenario);
    SS_NEED(walker);
    ss_walker_options taken = ss_walker_defaults();
    SS_TAKE_OPTIONS(taken, walker);
    if (taken.goal_count > 0)
        SS_NEED(taken.goals);
    return agent == SS_APPEND ? append_walker(scenario, &taken, err)
                              : replace_agent(scenario, agent, &taken, err);
}

ss_status ss_scenario_remove_agent(ss_scenario *scenario, int64_t agent, ss_error *err)
{
    SS_NEED(scenario);
    return replace_agent(scenario, agent, NULL, err);
}

/* Gives the scenario a map of its own, without one obstacle, or with all if `skipped` is their
 * count. */
static ss_status copy_map(ss_scenario *scenario, size_t skipped, ss_error *err)
{
    const ss_map *old = scenario->map;
    ss_map *map = ss_map_create();
    ss_status status = map ? ss_map_add_copies(map, old, skipped, err) : ss_fail_memory(err);
    if (status == SS_OK && skipped < old->obstacle_count) {
        const ss_map rest = {.obstacles = old->obstacles + skipped + 1, .vertices = old->vertices};
        status = ss_map_add_copies(map, &rest, old->obstacle_count - skipped - 1, err);
    }
    ss_map_release(status == SS_OK ? scenario->map : map);
    if (status == SS_OK)
        scenario->map = map;
    return status;
}

static ss_status add_polygon(ss_map *map, const double *numbers, size_t count, ss_error *err)
{
    if (count % 2 != 0 || count / 2 > SS_MAX_POLYGON_VERTICES)
        return ss_fail(err, SS_EUSAGE,
                       "a polygon takes x and y of at most %d vertices, not %zu numbers",
                       SS_MAX_POLYGON_VERTICES, count);
    ss_vec2 *vertices = calloc(count / 2 + 1, sizeof *vertices);
    if (!vertices)
        return ss_fail_memory(err);
    memcpy(vertices, numbers, count * sizeof *numbers);
    ss_status status = ss_map_add_polygon(map, vertices, count / 2, err);
    free(vertices);
    return status;
}

ss_status ss_scenario_add_obstacle(ss_scenario *scenario, const char *shape, const double *numbers,
                                   size_t count, ss_error *err)
{
    SS_NEED(scenario);
    SS_NEED(shape);
    SS_NEED(numbers);
    ss_shape kind = SS_SHAPE_BOX;
    while (strcmp(shape, ss_shape_names[kind]) != 0)
        if (++kind == SS_COUNT(ss_shape_names))
            return ss_fail_unknown(err, SS_EUSAGE, "shape", shape, ss_shape_names,
                                   SS_COUNT(ss_shape_names));
    size_t wanted = kind == SS_SHAPE_BOX ? 4 : kind == SS_SHAPE_CIRCLE ? 3 : count;
    if (count != wanted)
        return ss_fail(err, SS_EUSAGE, "a %s takes %zu numbers, not %zu", shape, wanted, count);
    ss_scenario_forget_routes(scenario);
    if (scenario->map->owners > 1)
        SS_TRY(copy_map(scenario, scenario->map->obstacle_count, err));
    const double *n = numbers;
    return as_usage(kind == SS_SHAPE_BOX
                        ? ss_map_add_box(scenario->map, (ss_box){n[0], n[1], n[2], n[3]}, err)
                    : kind == SS_SHAPE_CIRCLE
                        ? ss_map_add_circle(scenario->map, (ss_vec2){n[0], n[1]}, n[2], err)
                        : add_polygon(scenario->map, numbers, count, err));
}

ss_status ss_scenario_remove_obstacle(ss_scenario *scenario, int64_t obstacle, ss_error *err)
{
    SS_NEED(scenario);
    SS_TRY(check_number("obstacle", obstacle, scenario->map->obstacle_count, err));
    ss_scenario_forget_routes(scenario);
    return copy_map(scenario, (size_t)obstacle, err);
}
