#include "core/scenario/perturb.h"

#include "core/math/cell_grid.h"
#include "core/math/pcg.h"
#include "core/math/trig.h"
#include "core/text/name_list.h"

#include <stdio.h>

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

static void change_speeds(ss_scenario *scenario, ss_agent *agent, const gsl_rng *rng)
{
    double factor = 1 + SS_REPEAT_SPEED_CHANGE * (2 * gsl_rng_uniform(rng) - 1);
    ss_goal *goals = scenario->goals + agent->first_goal;
    for (size_t i = 0; i < agent->goal_count; i++)
        goals[i].speed = ss_clamp(goals[i].speed * factor, SS_MIN_SPEED, SS_MAX_SPEED);
    agent->speed = goals->speed;
}

/* `others` holds every other agent. */
static ss_vec2 draw_start(const ss_map *map, const ss_disc_grid *others, const ss_agent *agent,
                          double farthest, const gsl_rng *rng)
{
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        double distance = farthest * sqrt(gsl_rng_uniform(rng));
        ss_vec2 direction = ss_direction(2 * M_PI * gsl_rng_uniform(rng));
        ss_vec2 to = ss_add(agent->start, ss_scale(direction, distance));
        if (ss_disc_grid_fits(others, to, agent->radius) &&
            ss_map_disc_fits(map, to, agent->radius))
            return to;
    }
    return agent->start;
}

static ss_status change_agents(ss_scenario *scenario, ss_pcg pcg, ss_error *err)
{
    const gsl_rng rng = ss_pcg_rng(&pcg);
    double farthest = SS_REPEAT_SHIFT * ss_tolerance_scale(scenario), largest = SS_MIN_RADIUS;
    for (size_t i = 0; i < scenario->agent_count; i++)
        largest = ss_max(largest, scenario->agents[i].radius);
    ss_disc_grid starts;
    ss_status status = ss_disc_grid_init(&starts, scenario->agent_count, largest, err);
    for (size_t i = 0; status == SS_OK && i < scenario->agent_count; i++)
        ss_disc_grid_add(&starts, i, scenario->agents[i].start, scenario->agents[i].radius);
    for (size_t i = 0; status == SS_OK && i < scenario->agent_count; i++) {
        ss_agent *agent = &scenario->agents[i];
        change_speeds(scenario, agent, &rng);
        ss_disc_grid_remove(&starts, i);
        agent->start = draw_start(scenario->map, &starts, agent, farthest, &rng);
        ss_disc_grid_add(&starts, i, agent->start, agent->radius);
    }
    ss_disc_grid_free(&starts);
    return status;
}

ss_status ss_scenario_repeat(const ss_scenario *scenario, uint64_t seed, const char *category,
                             uint64_t number, ss_scenario **repeat, ss_error *err)
{
    ss_name name;
    snprintf(name.text, sizeof name.text, "%s/%lld", category, (long long)scenario->index);
    ss_scenario *made = NULL;
    ss_status status = ss_scenario_copy(scenario, scenario->source, &made, err);
    if (status == SS_OK && number > 0)
        status = change_agents(made, ss_pcg_for_item(seed, name.text, number), err);
    if (status == SS_OK)
        status = ss_scenario_plan(made, err);
    if (status != SS_OK)
        ss_scenario_free(made);
    *repeat = status == SS_OK ? made : NULL;
    return status;
}
