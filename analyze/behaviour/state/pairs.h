/* A lane for each ordered pair of agents near each other, for windows over what relates the two. */
#ifndef SS_ANALYZE_BEHAVIOUR_STATE_PAIRS_H
#define SS_ANALYZE_BEHAVIOUR_STATE_PAIRS_H

#include "analyze/behaviour/state/role_bindings.h"
#include "analyze/behaviour/state/world.h"

typedef struct ss_pairs {
    const ss_world *world;
    double range; /* m */
    ss_lanes lanes;
    ss_casts table;
    uint32_t *free_lanes;
    size_t lane_count, free_count, free_capacity;
} ss_pairs;

/** Free the pairs whether or not this fails. */
ss_status ss_pairs_plan(ss_pairs *pairs, const ss_world *world, const ss_program *program,
                        double range, bool *wanted, ss_error *err);

/** After ss_world_measure. Does nothing if no term of pairs is wanted. */
ss_status ss_pairs_measure(ss_pairs *pairs, ss_error *err);

/** A term's value for two agents' lanes; unknown if they are out of range. */
double ss_pairs_value(const ss_pairs *pairs, uint32_t term, uint32_t first, uint32_t second);

void ss_pairs_free(ss_pairs *pairs);

#endif
