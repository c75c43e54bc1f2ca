/* Finding an agent's neighbours in a crowd, with a grid that is rebuilt for each frame. */
#ifndef SS_SIM_BATCH_CROWD_H
#define SS_SIM_BATCH_CROWD_H

#include "sim/batch/batch.h"

typedef struct ss_crowd ss_crowd;

ss_crowd *ss_crowd_create(size_t agents); /* NULL if memory ran out */
void ss_crowd_free(ss_crowd *crowd);      /* accepts NULL */

/** Sorts the agents of the present frame into the grid. */
void ss_crowd_index(ss_batch *batch);

/** Notes the agent's contacts with others, and lists the slots of the walkers that it senses,
 *  nearest first. Returns how many: at most SS_MAX_NEIGHBOURS. */
size_t ss_crowd_find_neighbours(ss_batch *batch, size_t slot, uint32_t *neighbours);

#endif
