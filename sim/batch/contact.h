/* Counting collisions. The kernels find possible overlaps, and these functions check them in double
 * precision. */
#ifndef SS_SIM_BATCH_CONTACT_H
#define SS_SIM_BATCH_CONTACT_H

#include "sim/batch/batch.h"

/** Notes how deep two agents overlap in this frame, for the first of them. */
void ss_contact_with_agent(ss_batch *batch, size_t slot, size_t other_slot);

/** Notes how deep an agent overlaps obstacles, and whether its last step breached one. */
void ss_contact_with_obstacles(ss_batch *batch, size_t slot);

#endif
