#include "analyze/metrics/shortfall.h"

#include "core/motion/outcome.h"
#include "core/motion/track_matching.h"

#define ROUNDING 0.001 /* m */

static double beyond_rounding(double metres)
{
    return metres > ROUNDING ? metres : 0;
}

static double gap_to(const ss_goal *goal, ss_vec2 position, double radius)
{
    return beyond_rounding(ss_distance(position, ss_box_nearest(goal->box, position)) - radius);
}

/* The least walk from a position to a goal, which a wall may make longer than the straight line. */
static ss_status find_rest(const ss_scenario *scenario, ss_vec2 from, double radius,
                           const ss_goal *goal, double *rest, ss_error *err)
{
    *rest = gap_to(goal, from, radius);
    if (*rest == 0 || scenario->map->obstacle_count == 0)
        return SS_OK;
    ss_scenario *remainder = ss_scenario_create(scenario->map);
    ss_agent agent = ss_agent_defaults(from);
    agent.radius = radius;
    ss_status status =
        remainder ? ss_scenario_add_agent(remainder, agent, goal, 1, err) : ss_fail_memory(err);
    if (status == SS_OK)
        status = ss_scenario_plan(remainder, err);
    if (status == SS_OK && isfinite(ss_least_walk(remainder, 0)))
        *rest = ss_max(*rest, ss_least_walk(remainder, 0));
    ss_scenario_free(remainder);
    return status;
}

ss_status ss_shortfall_measure(const ss_scenario *scenario, size_t agent, const ss_track *track,
                               ss_shortfall *shortfall, ss_error *err)
{
    const ss_agent *walker = &scenario->agents[agent];
    const ss_goal *goals = scenario->goals + walker->first_goal;
    const ss_sample *samples = track->samples;
    *shortfall =
        (ss_shortfall){.at_start = beyond_rounding(ss_distance(walker->start, samples->position))};
    for (size_t k = 0; k + 1 < track->count; k++)
        if (ss_track_has_gap(track, k))
            shortfall->in_gaps +=
                beyond_rounding(ss_distance(samples[k].position, samples[k + 1].position));
    /* An agent that turns short of a goal saves at most the way there and back. */
    for (uint32_t i = ss_goals_reached(scenario, agent, track); i + 1 < walker->goal_count; i++) {
        double least = INFINITY;
        for (size_t k = 0; k < track->count; k++)
            least = ss_min(least, gap_to(&goals[i], samples[k].position, walker->radius));
        shortfall->at_goals += 2 * least;
    }
    double rest = 0;
    SS_TRY(find_rest(scenario, samples[track->count - 1].position, walker->radius,
                     &goals[walker->goal_count - 1], &rest, err));
    shortfall->at_goals += rest;
    return SS_OK;
}

double ss_share_walked(const ss_scenario *scenario, size_t agent, ss_shortfall shortfall,
                       double walked)
{
    double least = ss_least_walk(scenario, agent), missing = ss_shortfall_total(shortfall);
    if (missing == 0 || least == 0 || isinf(least))
        return 1;
    return ss_clamp(ss_min(least - missing, walked) / least, 0, 1);
}
