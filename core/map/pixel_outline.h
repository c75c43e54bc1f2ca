/* Tracing the open pixels of a picture as polygons. */
#ifndef SS_CORE_MAP_PIXEL_OUTLINE_H
#define SS_CORE_MAP_PIXEL_OUTLINE_H

#include "core/map/grid.h"
#include "core/map/polygons.h"

/** Returns the open cells as a multipolygon, in which cell (x, y) spans x to x + 1 and y to y + 1.
 *
 *  Steps of one cell are smoothed. The outline stays under half a cell from the cells' edges, and
 *  every cell's centre stays on its own side, so no gap opens or closes. Blocked cells that touch
 * at a corner are joined. Takes time in proportion to the cells. */
ss_status ss_trace_open_cells(ss_polygons *context, const ss_grid *grid, GEOSGeometry **walkable);

#endif
