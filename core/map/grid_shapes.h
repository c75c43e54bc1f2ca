/* Converting a grid's blocked cells to boxes, and finding its connected regions. */
#ifndef SS_CORE_MAP_GRID_SHAPES_H
#define SS_CORE_MAP_GRID_SHAPES_H

#include "core/map/grid.h"

/** Adds boxes that cover the blocked cells and the grid's border exactly, with no overlap. */
ss_status ss_grid_add_boxes(const ss_grid *grid, ss_map *map, ss_error *err);

/** Labels the cells row by row: 0 if blocked, else the number of their region. Free *regions. */
ss_status ss_grid_find_regions(const ss_grid *grid, uint32_t **regions, ss_error *err);

#endif
