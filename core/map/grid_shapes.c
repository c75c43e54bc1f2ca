#include "core/map/grid_shapes.h"

#include <stdlib.h>
#include <string.h>

/* `done` marks the cells, border included, that are open or already covered by a box. */
typedef struct cover {
    bool *done;
    size_t width, height;
} cover;

typedef struct extent {
    size_t width, height;
} extent;

/* The largest uncovered rectangle whose first cell is (x, y). */
static extent largest_from(const cover *cells, size_t x, size_t y)
{
    extent best = {0, 0};
    size_t width = cells->width - x;
    for (size_t height = 1; y + height <= cells->height && width > 0; height++) {
        const bool *row = cells->done + (y + height - 1) * cells->width + x;
        const bool *end = memchr(row, true, width);
        width = end ? (size_t)(end - row) : width;
        if (width * height > best.width * best.height)
            best = (extent){width, height};
    }
    return best;
}

static ss_status cover_from(const ss_grid *grid, cover *cells, size_t x, size_t y, ss_map *map,
                            ss_error *err)
{
    extent size = largest_from(cells, x, y);
    for (size_t row = y; row < y + size.height; row++)
        memset(cells->done + row * cells->width + x, true, size.width);
    ss_vec2 corner = ss_add(grid->first, (ss_vec2){(double)x - 1, (double)y - 1});
    ss_vec2 low = ss_scale(corner, grid->cell_size);
    ss_vec2 high = ss_scale(ss_add(corner, (ss_vec2){(double)size.width, (double)size.height}),
                            grid->cell_size);
    return ss_map_add_box(map, (ss_box){low.x, low.y, high.x, high.y}, err);
}

ss_status ss_grid_add_boxes(const ss_grid *grid, ss_map *map, ss_error *err)
{
    cover cells = {.width = (size_t)grid->width + 2, .height = (size_t)grid->height + 2};
    cells.done = malloc(cells.width * cells.height);
    if (!cells.done)
        return ss_fail_memory(err);
    memcpy(cells.done, grid->open, cells.width * cells.height);
    ss_status status = SS_OK;
    for (size_t y = 0; y < cells.height; y++)
        for (size_t x = 0; x < cells.width && status == SS_OK; x++)
            if (!cells.done[y * cells.width + x])
                status = cover_from(grid, &cells, x, y, map, err);
    free(cells.done);
    return status;
}

/* Union-find over cells numbered from 1. Each holds its parent's number, and a root its own. */
static uint32_t root_of(uint32_t *parents, uint32_t cell)
{
    while (parents[cell - 1] != cell)
        cell = parents[cell - 1] = parents[parents[cell - 1] - 1];
    return cell;
}

static void join(uint32_t *parents, uint32_t a, uint32_t b)
{
    a = root_of(parents, a);
    b = root_of(parents, b);
    parents[(a > b ? a : b) - 1] = a < b ? a : b;
}

/* A diagonal step needs both cells beside it open, so it joins nothing that straight steps do not.
 */
ss_status ss_grid_find_regions(const ss_grid *grid, uint32_t **regions, ss_error *err)
{
    uint32_t width = (uint32_t)grid->width, count = 0;
    uint32_t *parents = *regions = calloc((size_t)width * (size_t)grid->height, sizeof *parents);
    if (!parents)
        return ss_fail_memory(err);
    for (int32_t y = 0; y < grid->height; y++)
        for (int32_t x = 0; x < grid->width; x++) {
            uint32_t cell = ++count;
            if (!*ss_grid_at(grid, (ss_cell){x, y}))
                continue;
            parents[cell - 1] = cell;
            if (*ss_grid_at(grid, (ss_cell){x - 1, y}))
                join(parents, cell, cell - 1);
            if (*ss_grid_at(grid, (ss_cell){x, y - 1}))
                join(parents, cell, cell - width);
        }
    for (uint32_t i = 0; i < count; i++)
        if (parents[i])
            parents[i] = parents[parents[i] - 1]; /* parents come first, and are roots by now */
    return SS_OK;
}
