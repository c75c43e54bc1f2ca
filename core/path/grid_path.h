/* Shortest paths over the cells of a grid. */
#ifndef SS_CORE_PATH_GRID_PATH_H
#define SS_CORE_PATH_GRID_PATH_H

#include "core/map/grid.h"

/** Starts as {0} and may be reused. The owner frees `cells`. */
typedef struct ss_grid_path {
    ss_cell *cells;         /* every cell on the way, with both ends */
    size_t count, capacity; /* count is 0 where there is no path */
    double length;          /* m; INFINITY where there is no path */
} ss_grid_path;

/** A* to the eight neighbours. A diagonal step needs both cells beside it open. Of equally short
 *  paths it takes one that goes diagonally first. Threads may share the grid. */
ss_status ss_grid_path_find(const ss_grid *grid, ss_cell from, ss_cell to, ss_grid_path *path,
                            ss_error *err);

#endif
