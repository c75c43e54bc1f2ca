/* A small scenario that has been taken out of its lane, to go on later in any lane. Only the agents
 * that are still under way return, in their order, so they fill the first rows with no gaps. */
#ifndef SS_SIM_BATCH_PAUSED_H
#define SS_SIM_BATCH_PAUSED_H

#include "sim/batch/batch.h"

typedef struct ss_paused ss_paused;

/** Saves the lane's scenario and frees the lane. `*paused` is NULL for a scenario that was loaded,
 * and otherwise what it was resumed from. Returns false if memory ran out. */
bool ss_batch_pause(ss_batch *batch, size_t lane, ss_paused **paused);

/** Puts a scenario into a free lane of the batch that it came from. The ticks of pausing and
 * resuming must both be multiples of SS_CHECK_INTERVAL. */
void ss_batch_resume(ss_batch *batch, size_t lane, ss_paused *paused);

/** How many agents have frames left to walk or to score. */
size_t ss_paused_under_way(const ss_paused *paused);

/** Scores a scenario in which no agent is under way. */
ss_outcome ss_paused_outcome(const ss_paused *paused);

void ss_paused_free(ss_paused *paused); /* accepts NULL */

#endif
