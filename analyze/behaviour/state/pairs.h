/* A lane for each ordered pair of nearby agents, to hold windows over terms that involve both. */
#ifndef SS_ANALYZE_BEHAVIOUR_STATE_PAIRS_H
#define SS_ANALYZE_BEHAVIOUR_STATE_PAIRS_H

#include "analyze/behaviour/state/role_bindings.h"
#include "analyze/behaviour/state/tick_state.h"

typedef struct ss_agent_pairs {
    const ss_tick_state *state;
    double range; /* m */
    ss_lanes lanes;
    ss_role_bindings table;
    uint32_t *free_lanes;
    size_t lane_count, free_count, free_capacity;
} ss_agent_pairs;

/** Free the pairs whether or not this fails. */
ss_status ss_agent_pairs_plan(ss_agent_pairs *pairs, const ss_tick_state *state,
                              const ss_rule_program *program, double range, bool *wanted,
                              ss_error *err);

/** Call after ss_tick_state_measure. Does nothing if no pair term is wanted. */
ss_status ss_agent_pairs_measure(ss_agent_pairs *pairs, ss_error *err);

/** A term's value for two agents' lanes; unknown if they are out of range. */
double ss_agent_pairs_value(const ss_agent_pairs *pairs, uint32_t term, uint32_t first,
                            uint32_t second);

void ss_agent_pairs_free(ss_agent_pairs *pairs);

#endif
