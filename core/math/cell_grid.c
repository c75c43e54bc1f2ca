#include "core/math/cell_grid.h"

#include "core/math/geometry.h"

#include <stdlib.h>
#include <string.h>

static size_t buckets_for(size_t discs)
{
    size_t buckets = 16;
    while (buckets < 2 * discs)
        buckets *= 2;
    return buckets;
}

ss_status ss_disc_grid_init(ss_disc_grid *grid, size_t count, double largest_radius, ss_error *err)
{
    grid->discs = calloc(count + 1, sizeof *grid->discs);
    grid->buckets = malloc(buckets_for(count) * sizeof(ss_grid_disc *));
    if (!grid->discs || !grid->buckets)
        return ss_fail_memory(err);
    ss_disc_grid_reset(grid, count, largest_radius);
    return SS_OK;
}

void ss_disc_grid_free(ss_disc_grid *grid)
{
    free(grid->discs);
    free(grid->buckets);
    *grid = (ss_disc_grid){0};
}

void ss_disc_grid_reset(ss_disc_grid *grid, size_t count, double largest_radius)
{
    grid->bucket_mask = buckets_for(count) - 1;
    grid->cells_per_metre = 1 / (4 * largest_radius);
    memset(grid->buckets, 0, (grid->bucket_mask + 1) * sizeof(ss_grid_disc *));
}

void ss_disc_grid_add(ss_disc_grid *grid, size_t disc, ss_vec2 centre, double radius)
{
    ss_vec2 at = ss_scale(centre, grid->cells_per_metre);
    int64_t column = (int64_t)floor(at.x), row = (int64_t)floor(at.y);
    ss_grid_disc **bucket = ss_disc_grid_bucket(grid, column, row);
    grid->discs[disc] = (ss_grid_disc){centre, radius, column, row, *bucket};
    *bucket = &grid->discs[disc];
}

void ss_disc_grid_remove(ss_disc_grid *grid, size_t disc)
{
    const ss_grid_disc *gone = &grid->discs[disc];
    ss_grid_disc **link = ss_disc_grid_bucket(grid, gone->column, gone->row);
    while (*link && *link != gone)
        link = &(*link)->next;
    if (*link)
        *link = gone->next;
}

typedef struct fit_query {
    const ss_disc_grid *grid;
    ss_vec2 centre;
    double radius;
} fit_query;

static bool is_clear_of(void *context, size_t disc)
{
    const fit_query *query = context;
    const ss_grid_disc *other = &query->grid->discs[disc];
    double reach = other->radius + query->radius;
    return !(ss_distance_squared(other->centre, query->centre) < reach * reach);
}

bool ss_disc_grid_fits(const ss_disc_grid *grid, ss_vec2 centre, double radius)
{
    return ss_disc_grid_visit(grid, centre, is_clear_of, &(fit_query){grid, centre, radius});
}

void ss_sort_by_cell(uint32_t *places, size_t count, uint32_t *starts, size_t cell_count)
{
    memset(starts, 0, (cell_count + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++)
        starts[places[i]]++;
    for (size_t cell = 1; cell <= cell_count; cell++)
        starts[cell] += starts[cell - 1];
    for (size_t i = count; i-- > 0;)
        places[i] = --starts[places[i]];
}
