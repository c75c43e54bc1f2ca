/* Running many small scenarios with few idle lanes.
 *
 * A step costs as much for a row with one agent as for a full row. So the scenarios run in cohorts
 * of one to a lane, which have equally many agents under way. Once some of those have arrived, the
 * cohort is paused, and each scenario waits for others that have as many left. The scenarios of a
 * cohort are also at a like stage, so that their lanes can more often skip the same work. */
#ifndef SS_SIM_BATCH_COHORTS_H
#define SS_SIM_BATCH_COHORTS_H

#include "sim/batch/batch.h"

/** Runs the scenarios to their ends in an empty batch, which must have a built-in method: a paused
 * scenario's agents change rows. The outcome of scenarios[i] goes to *outcomes[i]. */
ss_status ss_cohorts_run(ss_batch *batch, ss_scenario *const *scenarios,
                         ss_outcome *const *outcomes, size_t count, const ss_observer *observer,
                         ss_error *err);

#endif
