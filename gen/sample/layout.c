#include "gen/sample/layout.h"

#include "core/base/array.h"
#include "core/base/limits.h"
#include "core/map/walls.h"
#include "core/math/geometry.h"

#include <stdlib.h>

enum { TRIES_PER_COPY = 100, MAX_CELLS = 1000000 };

/* Whether the box is at least `gap` from the bounding boxes of the first `obstacles`. This scans
 * them all, since the map would rebuild its index after every obstacle added. */
static bool keeps_gap(const ss_map *map, size_t obstacles, ss_box box, double gap, uint64_t *work)
{
    for (size_t i = 0; gap > 0 && i < obstacles; i++, ++*work) {
        ss_box other = map->obstacles[i].box;
        ss_vec2 apart = {ss_max(0, ss_max(other.xmin - box.xmax, box.xmin - other.xmax)),
                         ss_max(0, ss_max(other.ymin - box.ymax, box.ymin - other.ymax))};
        if (ss_dot(apart, apart) < gap * gap)
            return false;
    }
    return true;
}

static ss_status add_shape(ss_map *map, const ss_setting *shape, const double *n, ss_vec2 at,
                           ss_error *err)
{
    if (shape->form == SS_FORM_BOX)
        return ss_map_add_box(map, (ss_box){at.x + n[0], at.y + n[1], at.x + n[2], at.y + n[3]},
                              err);
    if (shape->form == SS_FORM_BLOCK)
        return ss_map_add_box(
            map, (ss_box){at.x - n[0] / 2, at.y - n[1] / 2, at.x + n[0] / 2, at.y + n[1] / 2}, err);
    if (shape->form == SS_FORM_CIRCLE)
        return ss_map_add_circle(map, (ss_vec2){at.x + n[0], at.y + n[1]}, n[2], err);
    ss_vec2 vertices[SS_SETTING_MAX_NUMBERS / 2];
    const double *pairs = n + (shape->form == SS_FORM_WALL);
    for (size_t i = 0; i < shape->count / 2; i++)
        vertices[i] = (ss_vec2){at.x + pairs[2 * i], at.y + pairs[2 * i + 1]};
    if (shape->form == SS_FORM_WALL)
        return ss_map_add_wall(map, vertices, shape->count / 2, n[0], err);
    return ss_map_add_polygon(map, vertices, shape->count / 2, err);
}

static ss_status check_room(ss_drawer *drawer, const ss_setting *setting, const ss_map *map)
{
    if (map->obstacle_count < SS_SPEC_MAX_OBSTACLES)
        return SS_OK;
    return ss_fail_setting(drawer, setting, "more than %d obstacles in all", SS_SPEC_MAX_OBSTACLES);
}

static ss_status add_shapes(ss_drawer *drawer, const ss_spec_section *section, ss_map *map)
{
    ss_box at = {0};
    SS_TRY(ss_draw_variables(drawer, section));
    if (section->settings[SS_KEY_AT])
        SS_TRY(ss_draw_place(drawer, section->settings[SS_KEY_AT], (ss_vec2){0}, &at));
    for (const ss_setting *shape = section->settings[SS_KEY_SHAPE]; shape; shape = shape->next) {
        double numbers[SS_SETTING_MAX_NUMBERS];
        SS_TRY(check_room(drawer, shape, map));
        SS_TRY(ss_draw_numbers(drawer, shape, numbers));
        ss_status status = add_shape(map, shape, numbers, ss_box_centre(at), drawer->err);
        if (status != SS_OK) {
            ss_error_prefix(drawer->err, "%s:%d", drawer->category->origin, shape->line);
            return status;
        }
    }
    return SS_OK;
}

static ss_status add_copy(ss_drawer *drawer, const ss_spec_section *section, uint32_t copy,
                          ss_map *map, bool *placed, uint64_t *work)
{
    size_t obstacles = map->obstacle_count, vertices = map->vertex_count;
    for (int tries = 0; tries < TRIES_PER_COPY; tries++) {
        double gap = 0;
        ss_recorder_select(drawer->recorder, section, SS_FOR_PLACE, copy);
        SS_TRY(add_shapes(drawer, section, map));
        SS_TRY(ss_draw_number(drawer, section, SS_KEY_GAP, 0, SS_MAX_COORDINATE, &gap));
        *placed = true;
        for (size_t i = obstacles; *placed && i < map->obstacle_count; i++)
            *placed = keeps_gap(map, obstacles, map->obstacles[i].box, gap, work);
        *work += 20 * (map->obstacle_count - obstacles);
        if (*placed)
            break;
        map->obstacle_count = obstacles;
        map->vertex_count = vertices;
    }
    return SS_OK;
}

typedef struct cell_grid {
    double area[4], size, fill, gap;
    size_t columns, rows;
    double (*spares)[3]; /* circles */
    size_t spare_count, spare_capacity;
} cell_grid;

static ss_status draw_grid(ss_drawer *drawer, const ss_spec_section *section, cell_grid *grid)
{
    SS_TRY(ss_draw_numbers(drawer, section->settings[SS_KEY_AREA], grid->area));
    SS_TRY(ss_draw_number(drawer, section, SS_KEY_SIZE, 0.001, SS_MAX_COORDINATE, &grid->size));
    SS_TRY(ss_draw_number(drawer, section, SS_KEY_FILL, 0, 1, &grid->fill));
    SS_TRY(ss_draw_number(drawer, section, SS_KEY_GAP, 0, SS_MAX_COORDINATE, &grid->gap));
    double columns = floor((grid->area[2] - grid->area[0]) / grid->size + 1e-6);
    double rows = floor((grid->area[3] - grid->area[1]) / grid->size + 1e-6);
    if (columns * rows < 1 || columns * rows > MAX_CELLS)
        return ss_fail_setting(drawer, section->settings[SS_KEY_SIZE],
                               "the area must hold 1 to %d cells, but holds %.0f", MAX_CELLS,
                               columns * rows);
    grid->columns = (size_t)columns;
    grid->rows = (size_t)rows;
    for (const ss_setting *spare = section->settings[SS_KEY_SPARE]; spare; spare = spare->next) {
        if (!SS_RESERVE(grid->spares, grid->spare_capacity, grid->spare_count + 1))
            return ss_fail_memory(drawer->err);
        SS_TRY(ss_draw_numbers(drawer, spare, grid->spares[grid->spare_count++]));
    }
    return SS_OK;
}

static bool is_spared(const cell_grid *grid, ss_box cell)
{
    for (size_t i = 0; i < grid->spare_count; i++) {
        ss_vec2 centre = {grid->spares[i][0], grid->spares[i][1]};
        if (ss_distance(centre, ss_box_nearest(cell, centre)) < grid->spares[i][2])
            return true;
    }
    return false;
}

static ss_status fill_grid(ss_drawer *drawer, const ss_spec_section *section, const cell_grid *grid,
                           ss_map *map, uint64_t *work)
{
    size_t earlier = map->obstacle_count;
    double x = grid->area[0], y = grid->area[1], size = grid->size;
    for (size_t row = 0; row < grid->rows; row++)
        for (size_t column = 0; column < grid->columns; column++) {
            /* Adjacent cells use the same formula for their common edge, so they touch exactly. */
            ss_box cell = {x + size * (double)column, y + size * (double)row,
                           x + size * (double)(column + 1), y + size * (double)(row + 1)};
            *work += 2 + grid->spare_count;
            if (gsl_rng_uniform(drawer->rng) >= grid->fill || is_spared(grid, cell) ||
                !keeps_gap(map, earlier, cell, grid->gap, work))
                continue;
            SS_TRY(check_room(drawer, section->settings[SS_KEY_FILL], map));
            SS_TRY(ss_map_add_box(map, cell, drawer->err));
        }
    return SS_OK;
}

ss_status ss_layout_add(ss_drawer *drawer, const ss_spec_section *section, uint32_t copies,
                        ss_map *map, bool *placed, uint64_t *work)
{
    *placed = true;
    if (section->kind == SS_SECTION_OBSTACLE) {
        for (uint32_t copy = 0; *placed && copy < copies; copy++)
            SS_TRY(add_copy(drawer, section, copy, map, placed, work));
        return SS_OK;
    }
    cell_grid grid = {0};
    ss_recorder_select(drawer->recorder, section, SS_FOR_SECTION, 0);
    ss_status status = draw_grid(drawer, section, &grid);
    if (status == SS_OK)
        status = fill_grid(drawer, section, &grid, map, work);
    free(grid.spares);
    return status;
}

ss_status ss_layout_enclose(ss_drawer *drawer, const ss_setting *area, ss_map *map, uint64_t *work)
{
    double n[SS_SETTING_MAX_NUMBERS];
    ss_vec2 vertices[SS_SETTING_MAX_NUMBERS / 2];
    SS_TRY(ss_draw_numbers(drawer, area, n));
    size_t count = area->form == SS_FORM_BOX ? 4 : area->count / 2;
    for (size_t i = 0; i < count; i++)
        vertices[i] = area->form == SS_FORM_BOX ? ss_box_corner((ss_box){n[0], n[1], n[2], n[3]}, i)
                                                : (ss_vec2){n[2 * i], n[2 * i + 1]};
    *work += 5000 * count;
    ss_status status = ss_map_add_area(map, vertices, count, drawer->err);
    if (status != SS_OK)
        ss_error_prefix(drawer->err, "%s:%d", drawer->category->origin, area->line);
    return status;
}
