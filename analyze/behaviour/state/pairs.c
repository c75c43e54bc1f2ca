#include "analyze/behaviour/state/pairs.h"

#include "core/base/array.h"

#include <stdlib.h>

ss_status ss_agent_pairs_plan(ss_agent_pairs *pairs, const ss_tick_state *state,
                              const ss_rule_program *program, double range, bool *wanted,
                              ss_error *err)
{
    *pairs = (ss_agent_pairs){.state = state, .range = range, .table = {.role_count = 2}};
    return ss_lanes_plan(&pairs->lanes, program, SS_SCOPE_PAIR, wanted, err);
}

static ss_status note_pair(ss_agent_pairs *pairs, ss_role_binding binding, ss_error *err)
{
    ss_role_binding_record *record = NULL;
    SS_TRY(ss_role_bindings_get(&pairs->table, &binding, &record, err));
    record->last = pairs->state->clock.now;
    if (record->since != SS_NEVER)
        return SS_OK;
    record->since = record->last;
    record->pair_lane = pairs->free_count > 0 ? pairs->free_lanes[--pairs->free_count]
                                              : (uint32_t)pairs->lane_count++;
    return SS_RESERVE(pairs->free_lanes, pairs->free_capacity, pairs->lane_count)
               ? SS_OK
               : ss_fail_memory(err);
}

static bool keep_if_near(void *context, const ss_role_binding_record *record)
{
    ss_agent_pairs *pairs = context;
    if (record->last == pairs->state->clock.now)
        return true;
    pairs->free_lanes[pairs->free_count++] = record->pair_lane;
    return false;
}

static void pick_agent(void *context, const ss_lanes *lanes, const ss_rule_term *term, double *out)
{
    (void)lanes;
    const ss_agent_pairs *pairs = context;
    const double *values = ss_lanes_row(&pairs->state->agents, term->operands[0]);
    for (size_t i = 0; i < pairs->table.count; i++) {
        const ss_role_binding_record *record = &pairs->table.items[i];
        out[record->pair_lane] = values[record->binding.lanes[term->roles >> 1]];
    }
}

ss_status ss_agent_pairs_measure(ss_agent_pairs *pairs, ss_error *err)
{
    if (pairs->lanes.order_count == 0)
        return SS_OK;
    const ss_neighbours *near = &pairs->state->near;
    for (uint32_t lane = 0; lane < pairs->state->clock.lane_count; lane++)
        for (size_t i = near->of[lane].first; i < near->of[lane].end; i++)
            if (ss_link_within(near, lane, near->links[i], pairs->range * pairs->range))
                SS_TRY(note_pair(pairs, (ss_role_binding){{lane, near->links[i].lane}}, err));
    ss_role_bindings_filter(&pairs->table, keep_if_near, pairs);
    if (pairs->table.count == 0)
        return SS_OK;
    SS_TRY(ss_lanes_reserve(&pairs->lanes, pairs->lane_count, err));
    for (size_t i = 0; i < pairs->table.count; i++) {
        const ss_role_binding_record *record = &pairs->table.items[i];
        ss_lanes_age(&pairs->lanes)[record->pair_lane] = (double)(record->last - record->since);
    }
    ss_lanes_run(&pairs->lanes, pairs->lane_count, pick_agent, pairs);
    return SS_OK;
}

double ss_agent_pairs_value(const ss_agent_pairs *pairs, uint32_t term, uint32_t first,
                            uint32_t second)
{
    const ss_role_binding_record *record =
        ss_role_bindings_find(&pairs->table, &(ss_role_binding){{first, second}});
    return record ? ss_lanes_row(&pairs->lanes, term)[record->pair_lane] : NAN;
}

void ss_agent_pairs_free(ss_agent_pairs *pairs)
{
    ss_lanes_free(&pairs->lanes);
    ss_role_bindings_free(&pairs->table);
    free(pairs->free_lanes);
}
