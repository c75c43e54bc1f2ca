/* The agents and obstacles at one tick, and the terms that are measured on them. */
#ifndef SS_ANALYZE_BEHAVIOUR_STATE_TICK_STATE_H
#define SS_ANALYZE_BEHAVIOUR_STATE_TICK_STATE_H

#include "analyze/behaviour/state/lanes.h"
#include "analyze/behaviour/state/neighbours.h"

typedef struct ss_tick_state {
    ss_clock clock;
    const ss_map *map; /* or NULL */
    double range;      /* m: the largest neighbour range in use; negative if there is none */
    ss_neighbours near;
    ss_lanes agents;
    struct ss_nearest_obstacle *nearest; /* for each lane, as last searched */
    size_t nearest_count, nearest_capacity;
} ss_tick_state;

/** Plans the wanted agent terms, and raises `range` to the largest that they use. */
ss_status ss_tick_state_plan(ss_tick_state *state, const ss_rule_program *program, bool *wanted,
                             ss_error *err);

/** Finds the neighbours and evaluates the agent terms for the clock's current tick. */
ss_status ss_tick_state_measure(ss_tick_state *state, ss_error *err);

void ss_tick_state_free(ss_tick_state *state);

#endif
