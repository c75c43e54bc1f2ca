#include "core/path/grid_path.h"
#include "tests/support/geometry_support.h"

#include <stdlib.h>

enum { HALF = 10, SIZE = 2 * HALF + 3 };

static bool may_step(const ss_grid *grid, ss_cell from, ss_cell to)
{
    return abs(from.x - to.x) <= 1 && abs(from.y - to.y) <= 1 && *ss_grid_at(grid, to) &&
           *ss_grid_at(grid, from) && *ss_grid_at(grid, (ss_cell){from.x, to.y}) &&
           *ss_grid_at(grid, (ss_cell){to.x, from.y});
}

static double step_length(ss_cell from, ss_cell to)
{
    return from.x != to.x && from.y != to.y ? M_SQRT2 : 1;
}

/* Relaxes every step until nothing changes. */
static void flood(const ss_grid *grid, ss_cell start, double costs[SIZE * SIZE])
{
    for (int i = 0; i < SIZE * SIZE; i++)
        costs[i] = i == start.y * SIZE + start.x ? 0 : INFINITY;
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 0; i < SIZE * SIZE; i++)
            for (int way = 0; way < 9; way++) {
                ss_cell from = {i % SIZE, i / SIZE};
                ss_cell to = {from.x + way % 3 - 1, from.y + way / 3 - 1};
                double cost = costs[i] + step_length(from, to);
                if (may_step(grid, from, to) && cost < costs[to.y * SIZE + to.x] - 1e-9) {
                    costs[to.y * SIZE + to.x] = cost;
                    changed = true;
                }
            }
    }
}

static double walk(const ss_grid *grid, const ss_grid_path *path)
{
    double length = path->count ? 0 : INFINITY;
    for (size_t i = 1; i < path->count; i++)
        length += may_step(grid, path->cells[i - 1], path->cells[i])
                      ? step_length(path->cells[i - 1], path->cells[i])
                      : NAN;
    return length;
}

static bool same_length(double a, double b)
{
    return a == b || fabs(a - b) < 1e-9;
}

Test(grid_path, equals_a_flood_and_is_never_shorter_than_the_exact_path)
{
    ss_grid_path path = {0};
    ss_path exact = {0};
    for (uint64_t trial = 0; trial < 6; trial++) {
        ss_pcg random = ss_pcg_seeded(6, trial);
        ss_map *map = ss_test_cell_map(&random, HALF, 0.08 + 0.06 * (double)trial);
        ss_grid grid;
        SS_ASSERT_OK(ss_grid_create(map, (ss_box){-HALF, -HALF, HALF, HALF}, 1, &grid, &err));
        cr_assert(grid.width == SIZE && grid.height == SIZE);
        ss_cell start = {0, 9};
        double costs[SIZE * SIZE];
        flood(&grid, start, costs);
        for (int i = 0; i < SIZE * SIZE; i += 2) {
            ss_cell goal = {i % SIZE, i / SIZE};
            SS_ASSERT_OK(ss_grid_path_find(&grid, start, goal, &path, &err));
            cr_assert(same_length(path.length, costs[i]) &&
                      same_length(walk(&grid, &path), costs[i]));
            SS_ASSERT_OK(ss_path_find(map, 0.5, ss_grid_centre(&grid, start),
                                      ss_box_at(ss_grid_centre(&grid, goal)), &exact, &err));
            cr_assert(exact.length <= costs[i] + 1e-6 && isinf(exact.length) == isinf(costs[i]));
        }
        ss_grid_free(&grid);
        ss_map_release(map);
    }
    free(path.cells);
    ss_path_free(&exact);
}

Test(grid_path, blocks_the_cells_that_obstacles_reach_into)
{
    const ss_box boxes[] = {{0, 0, 1, 1}, {3, 0, 3, 1}};
    ss_map *map = ss_test_box_map(boxes, 2);
    SS_ASSERT_OK(ss_map_add_circle(map, (ss_vec2){1.5, 2.5}, 0.6, &err));
    SS_ASSERT_OK(ss_map_add_polygon(map, (ss_vec2[]){{4, 1}, {6, 1}, {6, 3}}, 3, &err));
    const char *const rows[] = {"#.##..", ".#..##", "###..#", ".#...."};
    ss_grid grid;
    SS_ASSERT_OK(ss_grid_create(map, (ss_box){0, 0, 6, 4}, 1, &grid, &err));
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 6; x++)
            cr_expect_eq(*ss_grid_at(&grid, ss_grid_cell(&grid, (ss_vec2){x + 0.5, y + 0.5})),
                         rows[y][x] == '.', "cell %d, %d", x, y);
    ss_grid_free(&grid);
    cr_expect_eq(ss_grid_create(map, (ss_box){0, 0, 1e6, 1e6}, 1, &grid, NULL), SS_EINPUT);
    ss_map_release(map);
}
