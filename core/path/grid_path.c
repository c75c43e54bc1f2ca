/* A* with jump points (Harabor and Grastien): it runs along rows, columns and diagonals, and queues
 * only cells where a shortest path may turn. The lengths are those of plain A*. */
#include "core/path/grid_path.h"
#include "core/base/heap.h"

#include <stdlib.h>

typedef struct jump {
    ss_cell cell, direction; /* the direction of arrival is zero at the start */
    uint32_t parent;
    double cost; /* cells */
} jump;

typedef struct search {
    const ss_grid *grid;
    ss_cell to;
    const bool *goal;
    jump *jumps; /* the first is never used */
    size_t count, capacity;
    uint32_t *best; /* by cell: the cheapest jump to it, or 0 */
    ss_heap open;
} search;

/* These two return the number of steps to the next jump point, or 0 at a dead end. */
static int32_t run_straight(const search *state, const bool *at, ptrdiff_t step, ptrdiff_t aside)
{
    for (int32_t steps = 1; at[step]; steps++, at += step)
        if (at + step == state->goal || at[step + aside] > at[aside] ||
            at[step - aside] > at[-aside])
            return steps;
    return 0;
}

static int32_t run(const search *state, ss_cell from, ss_cell direction)
{
    ptrdiff_t row = state->grid->width + 2, across = direction.x, up = direction.y * row;
    const bool *at = ss_grid_at(state->grid, from);
    if (across == 0 || up == 0)
        return run_straight(state, at, across + up, up == 0 ? row : 1);
    for (int32_t steps = 1; at[across] && at[up] && at[across + up]; steps++) {
        at += across + up;
        if (at == state->goal || run_straight(state, at, across, row) ||
            run_straight(state, at, up, 1))
            return steps;
    }
    return 0;
}

static double octile_distance(ss_cell a, ss_cell b)
{
    double x = abs(a.x - b.x), y = abs(a.y - b.y);
    return ss_max(x, y) + (M_SQRT2 - 1) * ss_min(x, y);
}

static uint32_t *best_at(const search *state, ss_cell cell)
{
    return &state->best[(ptrdiff_t)cell.y * state->grid->width + cell.x];
}

static bool offer(search *state, jump next)
{
    const double rounding = 1e-9;
    uint32_t *best = best_at(state, next.cell);
    if (*best && state->jumps[*best].cost <= next.cost + rounding)
        return true;
    if (!SS_RESERVE(state->jumps, state->capacity, state->count + 1))
        return false;
    *best = (uint32_t)state->count;
    state->jumps[state->count++] = next;
    return ss_heap_push(&state->open, next.cost + octile_distance(next.cell, state->to), *best);
}

/* After a straight run, a path may turn only to a side that was blocked one cell earlier. */
static bool may_turn(const search *state, const jump *from, ss_cell direction)
{
    ss_cell came = from->direction;
    if (direction.x * came.x < 0 || direction.y * came.y < 0)
        return false;
    ss_cell side = {came.x ? 0 : direction.x, came.y ? 0 : direction.y};
    ss_cell passed = {from->cell.x - came.x + side.x, from->cell.y - came.y + side.y};
    return !from->parent || (!side.x && !side.y) || !*ss_grid_at(state->grid, passed);
}

static bool expand(search *state, uint32_t index)
{
    static const ss_cell directions[] = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1},
                                         {1, 0}, {0, 1},  {-1, 0},  {0, -1}};
    jump from = state->jumps[index];
    for (const ss_cell *way = directions; way < directions + SS_COUNT(directions); way++) {
        int32_t steps = may_turn(state, &from, *way) ? run(state, from.cell, *way) : 0;
        ss_cell cell = {from.cell.x + steps * way->x, from.cell.y + steps * way->y};
        if (steps > 0 &&
            !offer(state, (jump){cell, *way, index, from.cost + octile_distance(from.cell, cell)}))
            return false;
    }
    return true;
}

static bool write_path(const search *state, const jump *at, ss_grid_path *path)
{
    if (!SS_RESERVE(path->cells, path->capacity, (size_t)at->cost + 2))
        return false;
    path->length = at->cost * state->grid->cell_size;
    ss_cell cell = at->cell;
    path->cells[path->count++] = cell;
    while (at->parent) {
        cell = (ss_cell){cell.x - at->direction.x, cell.y - at->direction.y};
        path->cells[path->count++] = cell;
        const jump *parent = &state->jumps[at->parent];
        if (cell.x == parent->cell.x && cell.y == parent->cell.y)
            at = parent;
    }
    for (size_t low = 0, high = path->count - 1; low < high; low++, high--) {
        cell = path->cells[low];
        path->cells[low] = path->cells[high];
        path->cells[high] = cell;
    }
    return true;
}

ss_status ss_grid_path_find(const ss_grid *grid, ss_cell from, ss_cell to, ss_grid_path *path,
                            ss_error *err)
{
    path->count = 0;
    path->length = INFINITY;
    search state = {.grid = grid, .to = to, .goal = ss_grid_at(grid, to), .count = 1};
    if (!*ss_grid_at(grid, from) || !*state.goal)
        return SS_OK;
    state.best = calloc((size_t)grid->width * (size_t)grid->height, sizeof *state.best);
    bool done = state.best && SS_RESERVE(state.jumps, state.capacity, 2) &&
                offer(&state, (jump){.cell = from});
    while (done && state.open.count > 0 && path->count == 0) {
        uint32_t index = ss_heap_pop(&state.open);
        const jump *at = &state.jumps[index];
        if (*best_at(&state, at->cell) == index)
            done = ss_grid_at(grid, at->cell) == state.goal ? write_path(&state, at, path)
                                                            : expand(&state, index);
    }
    free(state.jumps);
    free(state.best);
    free(state.open.entries);
    return done ? SS_OK : ss_fail_memory(err);
}
