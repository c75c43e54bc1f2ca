#include "core/motion/outcome.h"

const ss_result_kind ss_results[SS_RESULT_COUNT] = {
    {.column = {.name = "quality", .type = SS_COLUMN_REAL, .decimals = 3}, 8, .repeated = true},
    {.column = {.name = "path_ratio", .type = SS_COLUMN_REAL, .decimals = 3}, 8, .optional = true},
    {.column = {.name = "solved", .type = SS_COLUMN_INTEGER}, 1, .repeated = true},
    {.column = {.name = "collisions", .type = SS_COLUMN_INTEGER}, 8, .repeated = true},
    {.column = {.name = "arrived", .type = SS_COLUMN_INTEGER}, 4, .repeated = true},
    {.column = {.name = "clean", .type = SS_COLUMN_INTEGER, .appended = true},
     1,
     .optional = true,
     .repeated = true},
    {.column = {.name = "deepest",
                .type = SS_COLUMN_REAL,
                .decimals = 3,
                .heading = "deepest (m)",
                .appended = true},
     8,
     .optional = true}};

double ss_outcome_value(const ss_outcome *outcome, ss_result result)
{
    const double values[SS_RESULT_COUNT] = {
        outcome->quality, outcome->path_ratio, outcome->solved, outcome->collisions,
        outcome->arrived, outcome->clean,      outcome->deepest};
    return values[result];
}

void ss_outcome_judge_reference(ss_outcome *outcome, const ss_scenario *scenario, double walked,
                                bool collided)
{
    outcome->path_ratio = walked > 0 ? ss_min(ss_least_walk(scenario, 0) / walked, 1) : 1;
    outcome->solved = !collided && outcome->collisions < scenario->agent_count;
}

void ss_outcome_judge_clean(ss_outcome *outcome, const ss_scenario *scenario, bool breached)
{
    outcome->clean = outcome->arrived == scenario->agent_count && !breached &&
                     outcome->deepest <= SS_CLEAN_DEPTH * ss_tolerance_scale(scenario);
}

bool ss_goal_reached(const ss_goal *goal, ss_vec2 position, double radius)
{
    const double rounding = 1e-9; /* m; an exact touch must count despite rounding */
    return ss_distance(position, ss_box_nearest(goal->box, position)) <= radius + rounding;
}

double ss_least_walk(const ss_scenario *scenario, size_t agent)
{
    const ss_agent *walker = &scenario->agents[agent];
    double spared = walker->radius * (2.0 * walker->goal_count - 1);
    return ss_max(scenario->routes[agent].path.length - spared, 0);
}

double ss_agent_quality(const ss_scenario *scenario, size_t agent, double effort)
{
    if (effort == 0)
        return 1;
    double walk = ss_least_walk(scenario, agent);
    if (isinf(walk))
        return 0;
    return ss_min(2 * sqrt(SS_EFFORT_STANDING * SS_EFFORT_WALKING) * walk / effort, 1);
}

double ss_time_limit(const ss_scenario *scenario)
{
    double longest = 0;
    double walkers = 0;
    for (size_t i = 0; i < scenario->agent_count; i++)
        if (isfinite(scenario->routes[i].duration)) {
            longest = ss_max(longest, scenario->routes[i].duration);
            walkers++;
        }
    return 3 * longest + 10 + walkers;
}
