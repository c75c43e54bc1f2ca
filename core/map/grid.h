/* An occupancy grid: square cells that are open or blocked. */
#ifndef SS_CORE_MAP_GRID_H
#define SS_CORE_MAP_GRID_H

#include "core/map/map.h"

#define SS_MAX_GRID_CELLS 67108864 /* 8192 x 8192 */

typedef struct ss_cell {
    int32_t x, y;
} ss_cell;

typedef struct ss_grid {
    int32_t width, height;
    double cell_size; /* m */
    ss_vec2 first;    /* cells from the world's origin to cell (0, 0): whole numbers */
    bool *open;       /* with a blocked border: use ss_grid_at */
} ss_grid;

/** Covers `area`, and a cell more all round, with cells whose sides lie on multiples of
 *  `cell_size`. A cell is blocked if an obstacle reaches into it. */
ss_status ss_grid_create(const ss_map *map, ss_box area, double cell_size, ss_grid *grid,
                         ss_error *err);
/** Creates a grid of `width` by `height` blocked cells of 1 m, starting at the origin. */
ss_status ss_grid_create_blocked(double width, double height, ss_grid *grid, ss_error *err);
void ss_grid_free(ss_grid *grid); /* accepts {0} */

/** Points to the flag that is true if the cell is open. */
static inline bool *ss_grid_at(const ss_grid *grid, ss_cell cell)
{
    return grid->open + ((ptrdiff_t)cell.y + 1) * (grid->width + 2) + cell.x + 1;
}

/** The cell that holds a point, or the nearest. */
ss_cell ss_grid_cell(const ss_grid *grid, ss_vec2 point);
ss_vec2 ss_grid_centre(const ss_grid *grid, ss_cell cell);

#endif
