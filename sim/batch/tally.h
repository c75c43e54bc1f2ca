/* Adding up the agents of a finished scenario into its outcome. */
#ifndef SS_SIM_BATCH_TALLY_H
#define SS_SIM_BATCH_TALLY_H

#include "sim/batch/batch.h"

/** Starts as {0}. */
typedef struct ss_agent_tally {
    ss_outcome sums;
    bool breached;
    bool reference_arrived, reference_collided;
    double reference_walked; /* m */
} ss_agent_tally;

/** Adds an agent, whose fields lie `stride` floats apart. Agents must be added in their order. */
void ss_agent_tally_add(ss_agent_tally *tally, const ss_walker *walker, const float *fields,
                        size_t stride);

ss_outcome ss_agent_tally_outcome(const ss_agent_tally *tally, const ss_batch_scenario *run);

#endif
