#include "core/map/grid.h"

#include "core/map/obstacle.h"

#include <stdlib.h>
#include <string.h>

ss_cell ss_grid_cell(const ss_grid *grid, ss_vec2 point)
{
    return (ss_cell){
        (int32_t)ss_clamp(floor(point.x / grid->cell_size) - grid->first.x, 0, grid->width - 1),
        (int32_t)ss_clamp(floor(point.y / grid->cell_size) - grid->first.y, 0, grid->height - 1)};
}

ss_vec2 ss_grid_centre(const ss_grid *grid, ss_cell cell)
{
    return ss_scale(ss_add(grid->first, (ss_vec2){cell.x + 0.5, cell.y + 0.5}), grid->cell_size);
}

typedef struct raster {
    const ss_map *map;
    ss_grid *grid;
} raster;

static bool reaches_into(const raster *job, size_t obstacle, ss_cell cell)
{
    const ss_obstacle *shape = &job->map->obstacles[obstacle];
    ss_obstacle inside = {.box = ss_box_grow(ss_box_at(ss_grid_centre(job->grid, cell)),
                                             job->grid->cell_size / 2 - SS_TOUCH)};
    if (shape->shape == SS_SHAPE_CIRCLE) {
        ss_circle circle = ss_obstacle_circle(shape);
        return ss_box_distance_squared(inside.box, circle.centre) < circle.radius * circle.radius;
    }
    for (size_t i = 0; i < 4; i++)
        if (ss_obstacle_within(job->map, obstacle, ss_obstacle_edge(NULL, &inside, i), 0))
            return true;
    return ss_boxes_meet(inside.box, ss_box_at(job->map->vertices[shape->first_vertex]));
}

static bool block_cells(void *context, size_t obstacle)
{
    const raster *job = context;
    const ss_obstacle *shape = &job->map->obstacles[obstacle];
    /* Shrinking inverts a box of no thickness, so a wall on a cell border blocks both sides. */
    ss_box shrunk = ss_box_grow(shape->box, -SS_TOUCH);
    shrunk = ss_segment_box((ss_segment){ss_box_corner(shrunk, 0), ss_box_corner(shrunk, 2)});
    ss_cell low = ss_grid_cell(job->grid, ss_box_corner(shrunk, 0));
    ss_cell high = ss_grid_cell(job->grid, ss_box_corner(shrunk, 2));
    for (ss_cell cell = low; cell.y <= high.y; cell.y++)
        for (cell.x = low.x; cell.x <= high.x; cell.x++)
            if (shape->shape == SS_SHAPE_BOX || reaches_into(job, obstacle, cell))
                *ss_grid_at(job->grid, cell) = false;
    return true;
}

ss_status ss_grid_create_blocked(double width, double height, ss_grid *grid, ss_error *err)
{
    *grid = (ss_grid){0};
    if (!(width > 0 && height > 0 && width * height <= SS_MAX_GRID_CELLS))
        return ss_fail(err, SS_EINPUT, "a grid of %.0f x %.0f cells is over the limit of %d cells",
                       width, height, SS_MAX_GRID_CELLS);
    bool *open = calloc((size_t)((width + 2) * (height + 2)), sizeof *open);
    if (!open)
        return ss_fail_memory(err);
    *grid = (ss_grid){(int32_t)width, (int32_t)height, 1, {0, 0}, open};
    return SS_OK;
}

ss_status ss_grid_create(const ss_map *map, ss_box area, double cell_size, ss_grid *grid,
                         ss_error *err)
{
    ss_vec2 first = {floor(area.xmin / cell_size) - 1, floor(area.ymin / cell_size) - 1};
    double width = floor(area.xmax / cell_size) + 2 - first.x;
    double height = floor(area.ymax / cell_size) + 2 - first.y;
    SS_TRY(ss_grid_create_blocked(width, height, grid, err));
    grid->cell_size = cell_size;
    grid->first = first;
    for (int32_t y = 0; y < grid->height; y++)
        memset(ss_grid_at(grid, (ss_cell){0, y}), true, (size_t)grid->width);
    ss_box covered = {first.x * cell_size, first.y * cell_size, (first.x + width) * cell_size,
                      (first.y + height) * cell_size};
    ss_map_visit(map, ss_box_grow(covered, -2 * SS_TOUCH), block_cells, &(raster){map, grid});
    return SS_OK;
}

void ss_grid_free(ss_grid *grid)
{
    free(grid->open);
    *grid = (ss_grid){0};
}
