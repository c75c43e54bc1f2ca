#include "core/scenario/unreachable_goals.h"

#include <stdio.h>

enum { NAMED_AT_ONCE = 40, NUMBER_BYTES = 24 };

typedef struct start_query {
    const ss_map *map;
    ss_vec2 start;
    size_t obstacle;
} start_query;

static bool is_outside(void *context, size_t obstacle)
{
    start_query *query = context;
    query->obstacle = obstacle;
    return ss_obstacle_distance(query->map, obstacle, query->start) > 0;
}

/* A room's outline that is given as an obstacle fills the room. Only the first such agent is named.
 */
static void warn_of_start_in_obstacle(const ss_scenario *scenario, const char *name,
                                      const ss_observer *observer)
{
    for (size_t agent = 0; agent < scenario->agent_count; agent++) {
        start_query query = {scenario->map, scenario->agents[agent].start, 0};
        if (isfinite(scenario->routes[agent].path.length) ||
            ss_map_visit(query.map, ss_box_at(query.start), is_outside, &query))
            continue;
        ss_warn(observer,
                "%s: the start of agent %zu is inside obstacle %zu. An obstacle is solid: give a "
                "room's "
                "outline as \"area\": [[x, y], ...], or its walls as {\"wall\": [[x, y], ...]}",
                name, agent, query.obstacle);
        return;
    }
}

void ss_warn_unreachable_goals(const ss_scenario *scenario, const char *name,
                               const ss_observer *observer)
{
    warn_of_start_in_obstacle(scenario, name, observer);
    for (size_t agent = 0; agent < scenario->agent_count;) {
        char list[NAMED_AT_ONCE * NUMBER_BYTES];
        size_t named = 0, length = 0;
        for (; agent < scenario->agent_count && named < NAMED_AT_ONCE; agent++)
            if (isinf(scenario->routes[agent].path.length))
                length += (size_t)snprintf(list + length, NUMBER_BYTES, "%s%zu",
                                           named++ ? ", " : "", agent);
        if (named == 1)
            ss_warn(observer, "%s: agent %s has no path to its goal, and counts as not arrived",
                    name, list);
        else if (named > 1)
            ss_warn(observer, "%s: agents %s have no path to their goals, and count as not arrived",
                    name, list);
    }
}
