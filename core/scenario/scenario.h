/* A scenario: agents with their goals, on a map. */
#ifndef SS_CORE_SCENARIO_SCENARIO_H
#define SS_CORE_SCENARIO_SCENARIO_H

#include "core/path/path.h"

#include <steerspace/scenario.h>

#define SS_DEFAULT_RADIUS 0.5 /* m */
#define SS_DEFAULT_SPEED 1.33 /* m/s */

typedef struct ss_goal {
    ss_box box;   /* a point is a box of no size */
    double speed; /* m/s, desired on the way to this goal */
} ss_goal;

typedef struct ss_agent {
    ss_vec2 start;
    double radius;        /* m */
    double speed;         /* m/s, desired; equals that of the first goal */
    double heading;       /* rad from +x toward +y; planning sets NAN to the path's direction */
    double initial_speed; /* m/s, along the heading */
    int32_t group;
    uint32_t first_goal, goal_count; /* in the scenario's goals; at least one */
} ss_agent;

/** An agent's shortest path through all its goals. A scenario that has routes is "planned". */
typedef struct ss_route {
    ss_path path;        /* its length is the agent's path_length */
    uint32_t *goal_turn; /* [goal_count]: the turn of `path` at which each goal is met */
    double duration;     /* s at the desired speeds; INFINITY where there is no path */
} ss_route;

struct ss_scenario {
    int64_t index; /* its name is CATEGORY/INDEX */
    char *source;  /* imports only: the file's name; owned */
    ss_agent *agents;
    size_t agent_count, agent_capacity;
    ss_goal *goals;
    size_t goal_count, goal_capacity;
    ss_map *map;      /* never NULL; may be shared */
    ss_route *routes; /* [agent_count]; NULL until ss_scenario_plan */
};

/** A scenario with no agents on `map`, which it shares, or on a new empty map if that is NULL.
 *  Returns NULL if memory ran out. */
ss_scenario *ss_scenario_create(ss_map *map);

/** An agent at rest at `start`, facing along its path, with the default radius and speed. */
ss_agent ss_agent_defaults(ss_vec2 start);

/** Checks the agent and its goals and appends them, setting first_goal and goal_count. A goal whose
 *  speed is NAN gets the agent's speed. Discards the routes. */
ss_status ss_scenario_add_agent(ss_scenario *scenario, ss_agent agent, const ss_goal *goals,
                                size_t goal_count, ss_error *err);

/** A copy on the same map, without routes. Its `source` is a copy of `source`, which may be NULL.
 */
ss_status ss_scenario_copy(const ss_scenario *scenario, const char *source, ss_scenario **copy,
                           ss_error *err);

/** Finds the routes, unless they are known, and sets each heading that is NAN. */
ss_status ss_scenario_plan(ss_scenario *scenario, ss_error *err);

/** Discards the routes. Call it after changing a planned scenario's agents, goals or map. */
void ss_scenario_forget_routes(ss_scenario *scenario);

/** The time (s) at which a planned agent with a path has walked `distance` metres of it. */
double ss_route_time(const ss_scenario *scenario, size_t agent, double distance);

/** Where a planned agent that has a path is at `time` (s), walking it at its desired speeds. */
ss_vec2 ss_route_position(const ss_scenario *scenario, size_t agent, double time);

/** The box around all starts, goals and obstacles. */
ss_box ss_scenario_bounds(const ss_scenario *scenario);

/** The factor on lengths that are set for people, such as the overlap that a clean run may have.
 *  It is 1, or where the smallest radius is under 0.2 m, that radius over 0.2 m. */
double ss_tolerance_scale(const ss_scenario *scenario);

/** Starts as {0} and owns its scenarios. */
typedef struct ss_scenario_list {
    ss_scenario **items;
    size_t count, capacity;
} ss_scenario_list;

/** Takes ownership of the scenario, and frees it on failure. */
ss_status ss_scenario_list_add(ss_scenario_list *list, ss_scenario *scenario, ss_error *err);
void ss_scenario_list_free(ss_scenario_list *list);

#endif
