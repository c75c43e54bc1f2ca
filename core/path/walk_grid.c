#include "core/path/walk_grid.h"

#include "core/base/heap.h"
#include "core/map/grid_shapes.h"
#include "core/math/geometry.h"

#include <stdlib.h>

#define CELL_SIZE 0.7      /* radii: a diagonal step is then too short to jump a wall */
#define MOST_CELLS 16e6    /* beyond this, cells are larger */
#define SMALLEST_ROOM 24.0 /* square radii of free centres */
#define OPEN_MARGIN 16.0   /* radii round a plan in which agents may stand, if it is not enclosed */

enum { MOST_REACH_CELLS = 1000 };

static void block_near_obstacle(const ss_map *map, size_t obstacle, double clearance, ss_grid *grid)
{
    ss_box box = ss_box_grow(map->obstacles[obstacle].box, clearance);
    ss_cell low = ss_grid_cell(grid, ss_box_corner(box, 0)),
            high = ss_grid_cell(grid, ss_box_corner(box, 2));
    for (ss_cell cell = low; cell.y <= high.y; cell.y++)
        for (cell.x = low.x; cell.x <= high.x; cell.x++) {
            bool *open = ss_grid_at(grid, cell);
            *open = *open &&
                    ss_obstacle_distance(map, obstacle, ss_grid_centre(grid, cell)) >= clearance;
        }
}

static ss_status make_grid(const ss_map *map, double radius, ss_grid *grid, ss_error *err)
{
    ss_box box = ss_box_grow(ss_map_bounds(map), OPEN_MARGIN * radius);
    double width = box.xmax - box.xmin, height = box.ymax - box.ymin;
    double size = ss_max(CELL_SIZE * radius,
                         ss_max(sqrt(width * height / MOST_CELLS), (width + height) / MOST_CELLS));
    SS_TRY(ss_grid_create_blocked(ceil(width / size) + 1, ceil(height / size) + 1, grid, err));
    grid->cell_size = size;
    grid->first = (ss_vec2){floor(box.xmin / size), floor(box.ymin / size)};
    for (ss_cell cell = {0, 0}; cell.y < grid->height; cell.y++)
        for (cell.x = 0; cell.x < grid->width; cell.x++)
            *ss_grid_at(grid, cell) = true;
    /* Half a cell is taken off, since no cell's centre may lie in the middle of a door. */
    for (size_t i = 0; i < map->obstacle_count; i++)
        block_near_obstacle(map, i, radius * (1 - CELL_SIZE / 2), grid);
    return SS_OK;
}

static ss_cell cell_of(const ss_grid *grid, size_t number)
{
    return (ss_cell){(int32_t)(number % (size_t)grid->width),
                     (int32_t)(number / (size_t)grid->width)};
}

/* `regions` becomes the list of places. `sizes` has room for each region's number, and is zeroed.
 */
static size_t list_places(const ss_grid *grid, ss_box bounds, double radius, uint32_t *regions,
                          uint32_t *sizes)
{
    size_t cells = (size_t)grid->width * (size_t)grid->height, free_cells = 0, count = 0;
    uint32_t outside = regions[0];
    for (size_t i = 0; i < cells; i++) {
        if (regions[i] && !ss_boxes_meet(bounds, ss_box_at(ss_grid_centre(grid, cell_of(grid, i)))))
            regions[i] = 0;
        sizes[regions[i]]++;
        free_cells += regions[i] != 0;
    }
    bool is_enclosed = 4 * (free_cells - sizes[outside]) > free_cells;
    double fewest = SMALLEST_ROOM * radius * radius / (grid->cell_size * grid->cell_size);
    for (size_t i = 0; i < cells; i++)
        if (regions[i] && !(regions[i] == outside && is_enclosed) && sizes[regions[i]] >= fewest)
            regions[count++] = (uint32_t)i;
    return count;
}

ss_status ss_walk_grid_create(const ss_map *map, double radius, ss_walk_grid *walk, ss_error *err)
{
    *walk = (ss_walk_grid){0};
    SS_TRY(make_grid(map, radius, &walk->grid, err));
    SS_TRY(ss_grid_find_regions(&walk->grid, &walk->places, err));
    uint32_t *sizes =
        calloc((size_t)walk->grid.width * (size_t)walk->grid.height + 1, sizeof *sizes);
    if (!sizes)
        return ss_fail_memory(err);
    walk->place_count = list_places(&walk->grid, ss_map_bounds(map), radius, walk->places, sizes);
    free(sizes);
    return SS_OK;
}

void ss_walk_grid_free(ss_walk_grid *walk)
{
    ss_grid_free(&walk->grid);
    free(walk->places);
    *walk = (ss_walk_grid){0};
}

void ss_walk_field_move(ss_walk_field *field, const ss_walk_grid *walk, size_t place)
{
    field->centre = cell_of(&walk->grid, walk->places[place]);
    field->reach = 0;
}

/* Dijkstra's search to the eight neighbours. Returns false if memory ran out. */
static bool spread(ss_walk_field *field, const ss_grid *grid, ss_heap *queue)
{
    int32_t side = 2 * field->cells + 1, middle = field->cells * side + field->cells;
    const float steps[] = {(float)grid->cell_size, (float)(grid->cell_size * M_SQRT2)};
    field->distances[middle] = 0;
    bool fits = ss_heap_push(queue, 0, (uint32_t)middle);
    while (fits && queue->count > 0) {
        double queued = queue->entries[0].key;
        int32_t at = (int32_t)ss_heap_pop(queue);
        float distance = field->distances[at];
        if (queued > distance)
            continue;
        field->farthest = distance;
        ss_cell cell = {field->centre.x + at % side - field->cells,
                        field->centre.y + at / side - field->cells};
        for (int32_t dy = -1; dy <= 1; dy++)
            for (int32_t dx = -1; dx <= 1 && fits; dx++) {
                float further = distance + steps[dx != 0 && dy != 0];
                int32_t next = at + dy * side + dx;
                if (further > field->reach || further >= field->distances[next] ||
                    !*ss_grid_at(grid, (ss_cell){cell.x + dx, cell.y + dy}))
                    continue;
                field->distances[next] = further;
                fits = ss_heap_push(queue, further, (uint32_t)next);
            }
    }
    return fits;
}

ss_status ss_walk_field_search(ss_walk_field *field, const ss_walk_grid *walk, double reach,
                               ss_error *err)
{
    if (reach <= field->reach)
        return SS_OK;
    if (reach > MOST_REACH_CELLS * walk->grid.cell_size)
        return ss_fail(err, SS_EINPUT,
                       "agents of this size may be at most %g m from the meeting place",
                       MOST_REACH_CELLS * walk->grid.cell_size);
    field->cells = (int32_t)(reach / walk->grid.cell_size) + 2;
    size_t side = 2 * (size_t)field->cells + 1;
    free(field->distances);
    field->distances = malloc(side * side * sizeof *field->distances);
    for (size_t i = 0; field->distances && i < side * side; i++)
        field->distances[i] = INFINITY;
    field->reach = reach;
    ss_heap queue = {0};
    bool fits = field->distances && spread(field, &walk->grid, &queue);
    free(queue.entries);
    return fits ? SS_OK : ss_fail_memory(err);
}

double ss_walk_field_distance(const ss_walk_field *field, const ss_walk_grid *walk, ss_vec2 point)
{
    ss_vec2 offset = ss_scale(ss_sub(point, ss_grid_centre(&walk->grid, field->centre)),
                              1 / walk->grid.cell_size);
    double x = round(offset.x) + field->cells, y = round(offset.y) + field->cells,
           side = 2.0 * field->cells + 1;
    return x >= 0 && y >= 0 && x < side && y < side ? field->distances[(size_t)(y * side + x)]
                                                    : INFINITY;
}
