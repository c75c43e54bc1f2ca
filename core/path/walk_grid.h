/* Approximate walking distances on a floor plan, for drawing places round a meeting place.
 *
 * The grid is generous: it has every gap that the disc fits through, and some that are a little too
 * narrow. Exact paths have the last word. */
#ifndef SS_CORE_PATH_WALK_GRID_H
#define SS_CORE_PATH_WALK_GRID_H

#include "core/map/grid.h"

typedef struct ss_walk_grid {
    ss_grid grid;
    uint32_t *places; /* the cells, numbered row by row, at which agents may meet */
    size_t place_count;
} ss_walk_grid;

/** Makes the grid for discs of at least `radius`. If the obstacles enclose much of their bounding
 * box, the meeting places are in the enclosed space only. Spaces too small to pass each other in
 * have none. Free it even after a failure. */
ss_status ss_walk_grid_create(const ss_map *map, double radius, ss_walk_grid *walk, ss_error *err);
void ss_walk_grid_free(ss_walk_grid *walk);

/** The walking distances from one meeting place. Starts as {0}; free `distances`. */
typedef struct ss_walk_field {
    ss_cell centre;
    double reach;     /* m that were searched; 0 before the first search */
    double farthest;  /* m to the farthest cell found; less than `reach` in a small space */
    int32_t cells;    /* from the centre to the edge of the square that `distances` covers */
    float *distances; /* m, row by row; INFINITY beyond the reach */
} ss_walk_field;

/** Forgets the distances, and takes meeting place number `place` as the centre. */
void ss_walk_field_move(ss_walk_field *field, const ss_walk_grid *walk, size_t place);

/** Finds the distances up to `reach`, unless they are known. */
ss_status ss_walk_field_search(ss_walk_field *field, const ss_walk_grid *walk, double reach,
                               ss_error *err);

double ss_walk_field_distance(const ss_walk_field *field, const ss_walk_grid *walk, ss_vec2 point);

#endif
