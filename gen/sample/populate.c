#include "gen/sample/populate.h"

#include "complexity/interactions/interactions.h"
#include "gen/sample/sweep.h"

#include <stdlib.h>

enum {
    TRIES_FOR_ROOM = 2000, /* these are cheap, and the last of a dense crowd needs many */
    TRIES_FOR_PATH = 20,
    TRIES_FOR_PARTNER = 100,
    TRIES_FOR_COLLISION = 20
};

enum { CROWD = 32 }; /* from this many agents on, testing sweeps first saves time */

typedef struct placer {
    ss_draft *draft;
    uint64_t work_limit;
    ss_sweep *sweeps; /* [agent_count]; crowds only */
    double slice;     /* s */
} placer;

/* Whether work is left under the limit, and another draw could place the agent differently. */
static bool may_redraw(const placer *p, size_t agent)
{
    if (p->draft->work > p->work_limit)
        return false;
    const ss_spec_section *section = p->draft->origins[agent].section;
    const ss_key keys[] = {SS_KEY_START, SS_KEY_GOAL};
    for (size_t k = 0; k < 2; k++)
        for (const ss_setting *region = section->settings[keys[k]]; region; region = region->next)
            if (ss_setting_varies(region))
                return true;
    return false;
}

static ss_status place(placer *p, size_t agent)
{
    ss_draft *draft = p->draft;
    for (int tries = 1, paths = 0;; tries++) {
        SS_TRY(ss_draft_place(draft, agent));
        if (!draft->broken)
            break;
        paths += draft->broken == SS_RULE_REACHABLE || draft->broken == SS_RULE_MEETING;
        if (tries == TRIES_FOR_ROOM || paths == TRIES_FOR_PATH || !may_redraw(p, agent))
            return SS_OK;
    }
    if (p->sweeps)
        p->sweeps[agent] = ss_sweep_of(draft->scenario, agent, p->slice);
    return SS_OK;
}

static ss_status sweep_crowd(placer *p)
{
    const ss_scenario *scenario = p->draft->scenario;
    p->sweeps = calloc(scenario->agent_count, sizeof *p->sweeps);
    if (!p->sweeps)
        return ss_fail_memory(p->draft->drawer.err);
    for (size_t i = 0; i < scenario->agent_count; i++)
        p->slice += scenario->routes[i].duration / SS_SWEEP_SLICES / (double)scenario->agent_count;
    for (size_t i = 0; i < scenario->agent_count; i++)
        p->sweeps[i] = ss_sweep_of(scenario, i, p->slice);
    return SS_OK;
}

static bool holds_for_pair(placer *p, bool (*test)(const ss_scenario *, size_t, size_t), size_t a,
                           size_t b)
{
    const ss_scenario *scenario = p->draft->scenario;
    p->draft->work += 3;
    if (p->sweeps && !ss_sweeps_meet(&p->sweeps[a], &p->sweeps[b]))
        return false;
    bool holds = test(scenario, a, b);
    double radii_walked = scenario->routes[a].path.length / scenario->agents[a].radius;
    p->draft->work += (uint64_t)radii_walked * (holds ? 1 : 3);
    return holds;
}

static bool has_partner(placer *p, size_t agent)
{
    const ss_scenario *scenario = p->draft->scenario;
    if (p->draft->drawer.category->partner == SS_PARTNER_REFERENCE)
        return agent == 0 || holds_for_pair(p, ss_agents_interact, 0, agent);
    for (size_t other = 0; other < scenario->agent_count; other++) {
        if (scenario->agents[other].group == scenario->agents[agent].group)
            other = p->draft->origins[agent].last_of_group;
        else if (holds_for_pair(p, ss_agents_interact, agent, other))
            return true;
    }
    return false;
}

/* Redraws each agent until it has a partner to interact with. An agent without one is nobody's
 * partner, so moving it cannot take an earlier agent's partner away. */
static ss_status find_partners(placer *p)
{
    ss_draft *draft = p->draft;
    SS_TRY(ss_waypoints_check_spacing(draft->scenario, draft->drawer.err));
    for (size_t agent = 0; agent < draft->scenario->agent_count; agent++)
        for (int tries = 0; !draft->broken && !has_partner(p, agent); tries++) {
            if (tries < TRIES_FOR_PARTNER && may_redraw(p, agent)) {
                SS_TRY(place(p, agent));
            } else {
                draft->broken = SS_RULE_INTERACTION;
                draft->broken_line = draft->origins[agent].section->line;
            }
        }
    return SS_OK;
}

/* Pairs far apart in the list come first, as they are the likeliest to be of different groups. */
static bool finds_collision(placer *p)
{
    size_t count = p->draft->scenario->agent_count;
    for (size_t apart = count - 1; apart > 0; apart--) {
        for (size_t a = 0; a + apart < count; a++)
            if (holds_for_pair(p, ss_agents_would_collide, a, a + apart))
                return true;
        if (p->draft->work > p->work_limit)
            break;
    }
    return false;
}

static ss_status make_agents_meet(placer *p)
{
    ss_draft *draft = p->draft;
    const ss_category *category = draft->drawer.category;
    for (int tries = 0; !draft->broken; tries++) {
        if (category->partner != SS_PARTNER_NONE)
            SS_TRY(find_partners(p));
        if (draft->broken || !category->needs_collision || finds_collision(p))
            break;
        if (tries == TRIES_FOR_COLLISION || draft->work > p->work_limit) {
            draft->broken = SS_RULE_COLLISION;
            draft->broken_line = draft->origins->section->line;
            break;
        }
        /* No single agent breaks this rule, so redraw a random one other than the reference
         * agent. */
        size_t others = draft->scenario->agent_count - 1;
        SS_TRY(place(p, 1 + gsl_rng_uniform_int(draft->drawer.rng, others)));
    }
    return SS_OK;
}

ss_status ss_draft_populate(ss_draft *draft, uint64_t work_limit)
{
    placer p = {.draft = draft, .work_limit = work_limit};
    size_t count = draft->scenario->agent_count;
    for (size_t agent = 0; agent < count && !draft->broken; agent++)
        SS_TRY(place(&p, agent));
    if (draft->broken || count < 2)
        return SS_OK;
    if (count >= CROWD)
        SS_TRY(sweep_crowd(&p));
    ss_status status = make_agents_meet(&p);
    free(p.sweeps);
    return status;
}
