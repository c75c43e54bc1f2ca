#include "core/motion/outcome.h"

bool ss_goal_reached(const ss_goal *goal, ss_vec2 position, double radius)
{
    const double rounding = 1e-9; /* m: an exact touch must not be lost to it */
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
