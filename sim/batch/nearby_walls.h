/* Each agent's list of the walls near it (see sim/batch/fields.h). */
#ifndef SS_SIM_BATCH_NEARBY_WALLS_H
#define SS_SIM_BATCH_NEARBY_WALLS_H

#include "sim/batch/batch.h"

/** With no more walls than this, testing them all is cheaper than choosing among them. */
enum { SS_FEW_WALLS = 6 };

/** An upper bound on the number of walls in a map. */
static inline size_t ss_nearby_walls_bound(const ss_map *map)
{
    return map->obstacle_count + map->vertex_count;
}

/** Lists the walls around the agent, nearest first, and sets the three SS_LISTED fields. */
void ss_nearby_walls_gather(ss_batch *batch, size_t slot);

void ss_nearby_walls_clear(ss_batch *batch, size_t slot);

/** Copies the agent's list out, at SS_WALL_FIELDS floats a wall. */
void ss_nearby_walls_save(const ss_batch *batch, size_t slot, float *saved);
/** Gives a saved list of `count` walls to an agent whose list is clear. */
void ss_nearby_walls_restore(ss_batch *batch, size_t slot, const float *saved, size_t count);

#endif
