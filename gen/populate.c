#include "gen/populate.h"

#include "complexity/interactions.h"

enum {
    TRIES_FOR_ROOM = 2000, /* these are cheap, and the last of a dense crowd needs many */
    TRIES_FOR_PATH = 20,
    TRIES_FOR_PARTNER = 100,
    TRIES_FOR_COLLISION = 20
};

/* Whether drawing again could give the agent other places. */
static bool can_move(const ss_section *section)
{
    const ss_key keys[] = {SS_KEY_START, SS_KEY_GOAL};
    for (size_t k = 0; k < 2; k++)
        for (const ss_setting *region = section->settings[keys[k]]; region; region = region->next)
            if (ss_setting_varies(region))
                return true;
    return false;
}

static ss_status place(ss_draft *draft, size_t agent, uint64_t work_limit)
{
    for (int tries = 1, paths = 0;; tries++) {
        SS_TRY(ss_draft_place(draft, agent));
        paths += draft->broken == SS_RULE_REACHABLE;
        if (!draft->broken || tries == TRIES_FOR_ROOM || paths == TRIES_FOR_PATH ||
            draft->work > work_limit || !can_move(draft->roles[agent].section))
            return SS_OK;
    }
}

static uint64_t pair_work(const ss_scenario *scenario, size_t agent)
{
    return 10 + (uint64_t)ss_min(scenario->routes[agent].path.length, 1e6) * 3;
}

static bool has_partner(ss_draft *draft, size_t agent)
{
    const ss_scenario *scenario = draft->scenario;
    size_t count = scenario->agent_count;
    if (draft->drawer.category->partner == SS_PARTNER_REFERENCE) {
        draft->work += pair_work(scenario, agent);
        return agent == 0 || ss_agents_interact(scenario, 0, agent);
    }
    draft->work += count / 8;
    for (size_t other = 0; other < count; other++) {
        if (scenario->agents[other].group == scenario->agents[agent].group)
            continue;
        draft->work += pair_work(scenario, agent);
        if (ss_agents_interact(scenario, agent, other))
            return true;
    }
    return false;
}

/* An agent without a partner is nobody's partner, so moving it undoes no earlier success. */
static ss_status find_partners(ss_draft *draft, uint64_t work_limit)
{
    for (size_t agent = 0; agent < draft->scenario->agent_count; agent++)
        for (int tries = 0; !draft->broken && !has_partner(draft, agent); tries++) {
            const ss_section *section = draft->roles[agent].section;
            if (tries < TRIES_FOR_PARTNER && draft->work <= work_limit && can_move(section)) {
                SS_TRY(place(draft, agent, work_limit));
            } else {
                draft->broken = SS_RULE_INTERACTION;
                draft->broken_line = section->line;
            }
        }
    return SS_OK;
}

/* Pairs far apart in the list come first, as they are the likeliest to be of different groups. */
static bool finds_collision(ss_draft *draft, uint64_t work_limit)
{
    const ss_scenario *scenario = draft->scenario;
    for (size_t apart = scenario->agent_count - 1; apart > 0; apart--) {
        for (size_t a = 0; a + apart < scenario->agent_count; a++) {
            draft->work += 2 * pair_work(scenario, a);
            if (ss_agents_would_collide(scenario, a, a + apart))
                return true;
        }
        if (draft->work > work_limit)
            break;
    }
    return false;
}

ss_status ss_draft_populate(ss_draft *draft, uint64_t work_limit)
{
    const ss_category *category = draft->drawer.category;
    size_t count = draft->scenario->agent_count;
    for (size_t agent = 0; agent < count && !draft->broken; agent++)
        SS_TRY(place(draft, agent, work_limit));
    for (int tries = 0; count > 1 && !draft->broken; tries++) {
        if (category->partner != SS_PARTNER_NONE)
            SS_TRY(find_partners(draft, work_limit));
        if (draft->broken || !category->needs_collision || finds_collision(draft, work_limit))
            break;
        if (tries == TRIES_FOR_COLLISION || draft->work > work_limit) {
            draft->broken = SS_RULE_COLLISION;
            draft->broken_line = category->sections->line;
            break;
        }
        /* No one agent is at fault, so any but the reference agent moves. */
        SS_TRY(place(draft, 1 + gsl_rng_uniform_int(draft->drawer.rng, count - 1), work_limit));
    }
    return SS_OK;
}
