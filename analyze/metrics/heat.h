/* Where on a map agents stall, collide and lose effort, summed over many runs
 * (docs/floor-plans.md).
 *
 * The map is cut into square cells. What happens to an agent counts for every cell within two cells
 * of it, and each such cell counts the agent once as passing. */
#ifndef SS_ANALYZE_METRICS_HEAT_H
#define SS_ANALYZE_METRICS_HEAT_H

#include "core/base/key_table.h"
#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

typedef enum ss_heat_measure {
    SS_HEAT_EFFORT,     /* J/kg spent beyond the least that the progress along the path needs */
    SS_HEAT_STALL,      /* s at under a quarter of the desired speed, after the first second */
    SS_HEAT_COLLISIONS, /* each counts for the agents in it */
    SS_HEAT_MEASURES
} ss_heat_measure;

/** Added to a cell's passing agents, so that one unlucky agent cannot make a worst place. */
enum { SS_HEAT_EXTRA_AGENTS = 10 };

typedef struct ss_heat_cell {
    int32_t x, y; /* its centre is at (x, y) times the cell size */
    size_t passing, last_agent;
    double sums[SS_HEAT_MEASURES];
    /* The scenario that added most to each sum, and how much. */
    int64_t worst_index[SS_HEAT_MEASURES];
    double worst_sum[SS_HEAT_MEASURES];
} ss_heat_cell;

/** Starts as {.cell_size = ...}. It holds only the cells that agents have passed. */
typedef struct ss_heat {
    double cell_size; /* m */
    ss_heat_cell *cells;
    size_t count, capacity;
    ss_key_table places;
} ss_heat;

/** Fills an empty heat map from one run of a planned scenario, with a track for each agent. */
ss_status ss_heat_of_run(const ss_scenario *scenario, const ss_trajectory *run, ss_heat *heat,
                         ss_error *err);

/** Adds the heat map of one run, of the scenario with that index. */
ss_status ss_heat_add_run(ss_heat *total, const ss_heat *run, int64_t index, ss_error *err);

void ss_heat_free(ss_heat *heat);

/** A cell's sum for each passing agent; never negative. */
double ss_heat_value(const ss_heat_cell *cell, ss_heat_measure measure);

typedef struct ss_heat_place {
    ss_vec2 centre;           /* of the trouble round the cell */
    const ss_heat_cell *cell; /* the worst one */
} ss_heat_place;

/** Finds up to `most` places, the worst first, that lie over eight cells apart. Cells with under a
 * quarter of the mean number of passing agents are passed over. Returns how many.
 */
size_t ss_heat_worst_places(const ss_heat *heat, ss_heat_measure measure, ss_heat_place *places,
                            size_t most);

#endif
