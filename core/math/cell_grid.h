/* Two ways to find what is near a point: a hashed grid of discs, and a sort by grid cell. */
#ifndef SS_CORE_MATH_CELL_GRID_H
#define SS_CORE_MATH_CELL_GRID_H

#include "core/base/error.h"
#include "core/math/vec2.h"

typedef struct ss_grid_disc {
    ss_vec2 centre;
    double radius;
    int64_t column, row;
    struct ss_grid_disc *next; /* in the same bucket */
} ss_grid_disc;

/** A changing set of numbered discs. Adding, removing and searching take constant time. */
typedef struct ss_disc_grid {
    ss_grid_disc *discs;
    ss_grid_disc **buckets;
    size_t bucket_mask;
    double cells_per_metre;
} ss_disc_grid;

/** Makes an empty grid for discs 0 to count - 1. Free it even after a failure. */
ss_status ss_disc_grid_init(ss_disc_grid *grid, size_t count, double largest_radius, ss_error *err);
void ss_disc_grid_free(ss_disc_grid *grid);

/** Empties the grid for `count` discs, at most as many as it was made for, in O(count) time. */
void ss_disc_grid_reset(ss_disc_grid *grid, size_t count, double largest_radius);

/** The disc must not be in the grid. */
void ss_disc_grid_add(ss_disc_grid *grid, size_t disc, ss_vec2 centre, double radius);

/** Does nothing if the disc is not in the grid. */
void ss_disc_grid_remove(ss_disc_grid *grid, size_t disc);

/** Whether a disc overlaps none in the grid. Touching is allowed. */
bool ss_disc_grid_fits(const ss_disc_grid *grid, ss_vec2 centre, double radius);

static inline ss_grid_disc **ss_disc_grid_bucket(const ss_disc_grid *grid, int64_t column,
                                                 int64_t row)
{
    uint64_t mixed = ((uint64_t)column * UINT64_C(0x9e3779b97f4a7c15) + (uint64_t)row) *
                     UINT64_C(0xd1b54a32d192ed03);
    return &grid->buckets[mixed >> 32 & grid->bucket_mask];
}

/** Visits each disc that one of the largest radius at `centre` could overlap, until `visit` returns
 *  false, and then returns false. A cell is two diameters wide, so four cells hold them all. */
static inline __attribute__((always_inline)) bool
ss_disc_grid_visit(const ss_disc_grid *grid, ss_vec2 centre,
                   bool (*visit)(void *context, size_t disc), void *context)
{
    ss_vec2 at = ss_scale(centre, grid->cells_per_metre);
    int64_t left = (int64_t)floor(at.x - 0.5), bottom = (int64_t)floor(at.y - 0.5);
    for (int64_t column = left; column <= left + 1; column++)
        for (int64_t row = bottom; row <= bottom + 1; row++)
            for (const ss_grid_disc *d = *ss_disc_grid_bucket(grid, column, row); d; d = d->next)
                if (d->column == column && d->row == row &&
                    !visit(context, (size_t)(d - grid->discs)))
                    return false;
    return true;
}

/** A stable counting sort. On entry places[i] is the cell of item i, and on return its place in the
 *  sorted order. Cell c then has the places from starts[c] to starts[c + 1] - 1. */
void ss_sort_by_cell(uint32_t *places, size_t count, uint32_t *starts, size_t cell_count);

#endif
