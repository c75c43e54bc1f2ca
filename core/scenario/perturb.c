#include "core/scenario/perturb.h"

#include "core/math/pcg.h"
#include "core/math/trig.h"

enum { ATTEMPTS = 16 };

static bool makes_contact(const ss_scenario *scenario, const ss_agent *agent, ss_vec2 to)
{
    if (!ss_map_disc_fits(scenario->map, to, agent->radius) &&
        ss_map_disc_fits(scenario->map, agent->start, agent->radius))
        return true;
    for (size_t i = 0; i < scenario->agent_count; i++) {
        const ss_agent *other = &scenario->agents[i];
        double reach = agent->radius + other->radius;
        if (ss_distance(to, other->start) < reach &&
            ss_distance(agent->start, other->start) >= reach)
            return true;
    }
    return false;
}

void ss_perturb_starts(ss_scenario *scenario)
{
    ss_pcg pcg = ss_pcg_for_item(0, "nudge", (uint64_t)scenario->index);
    gsl_rng rng = ss_pcg_rng(&pcg);
    for (size_t i = 0; i < scenario->agent_count; i++) {
        ss_agent *agent = &scenario->agents[i];
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            ss_vec2 direction = ss_direction(2 * M_PI * gsl_rng_uniform(&rng));
            ss_vec2 to = ss_add(agent->start, ss_scale(direction, SS_PERTURBATION));
            if (!makes_contact(scenario, agent, to)) {
                agent->start = to;
                break;
            }
        }
    }
    ss_scenario_forget_routes(scenario);
}
