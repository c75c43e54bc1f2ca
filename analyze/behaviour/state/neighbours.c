#include "analyze/behaviour/state/neighbours.h"

#include "core/base/array.h"
#include "core/math/cell_grid.h"

#include <stdlib.h>

enum { FEW_AGENTS = 24 }; /* up to this many agents, a single cell is fastest */

#define FARTHEST_CELL 1e15

static size_t cell_along(const ss_neighbours *near, double coordinate)
{
    double cell = ss_clamp(coordinate / near->reach, -FARTHEST_CELL, FARTHEST_CELL);
    int64_t whole = (int64_t)cell;
    return (size_t)(whole - (cell < (double)whole));
}

static size_t cell_at(const ss_neighbours *near, ss_vec2 point)
{
    size_t mask = near->side - 1;
    return (cell_along(near, point.y) & mask) * near->side + (cell_along(near, point.x) & mask);
}

/* Visits the cells up to `rings` from the point's. Each row is one range, or two if it wraps. */
static inline __attribute__((always_inline)) void
visit_cells(const ss_neighbours *near, ss_vec2 point, size_t rings,
            void (*visit)(void *, const ss_grid_agent *, size_t), void *context)
{
    size_t side = near->side, width = 2 * rings + 1;
    if (width >= side) {
        visit(context, near->agents, near->agent_count);
        return;
    }
    size_t left = (cell_along(near, point.x) - rings) & (side - 1);
    size_t bottom = cell_along(near, point.y) - rings, right = left + width;
    for (size_t i = 0; i < width; i++) {
        const uint32_t *row = near->cells + ((bottom + i) & (side - 1)) * side;
        visit(context, near->agents + row[left], row[right < side ? right : side] - row[left]);
        if (right > side)
            visit(context, near->agents + row[0], row[right - side] - row[0]);
    }
}

void ss_neighbours_visit(const ss_neighbours *near, ss_vec2 point, double range,
                         void (*visit)(void *context, const ss_grid_agent *agents, size_t count),
                         void *context)
{
    size_t rings = (size_t)ss_min(ceil(range / near->reach), (double)near->side);
    visit_cells(near, point, rings, visit, context);
}

static void sort_into_cells(ss_neighbours *near, const ss_clock *clock)
{
    size_t count = 0;
    for (size_t lane = 0; lane < clock->lane_count; lane++)
        if (clock->present[lane])
            near->places[count++] =
                (uint32_t)cell_at(near, ss_clock_position(clock, clock->now, lane));
    ss_sort_by_cell(near->places, count, near->cells, near->side * near->side);
    for (size_t lane = 0, i = 0; lane < clock->lane_count; lane++)
        if (clock->present[lane])
            near->agents[near->places[i++]] =
                (ss_grid_agent){ss_clock_position(clock, clock->now, lane), (uint32_t)lane};
}

typedef struct linking {
    ss_grid_agent from;
    double reach_squared;
    ss_neighbour_link *next;
} linking;

/* Writes a link for every agent but counts only the near ones, to avoid an unpredictable branch. */
static inline __attribute__((always_inline)) void
link_agents(void *context, const ss_grid_agent *agents, size_t count)
{
    linking *l = context;
    for (size_t i = 0; i < count; i++) {
        ss_vec2 offset = ss_sub(agents[i].position, l->from.position);
        double squared = ss_dot(offset, offset);
        uint32_t lane = agents[i].lane;
        *l->next = (ss_neighbour_link){squared, lane};
        l->next += (squared <= l->reach_squared) & (lane != l->from.lane);
    }
}

static void unlink_other_levels(const ss_clock *clock, ss_neighbour_link *first, linking *l)
{
    const ss_neighbour_link *end = l->next;
    l->next = first;
    for (const ss_neighbour_link *link = first; link < end; link++)
        if (ss_clock_can_meet(clock, l->from.lane, link->lane))
            *l->next++ = *link;
}

static ss_status link_all(ss_neighbours *near, const ss_clock *clock, ss_error *err)
{
    size_t count = 0;
    for (size_t i = 0; i < near->agent_count; i++) {
        if (count > SS_MAX_LINKS)
            return ss_fail(err, SS_EINPUT,
                           "over %d pairs of agents are within %g m at once; is the unit of "
                           "length right?",
                           SS_MAX_LINKS, near->reach);
        if (!SS_RESERVE(near->links, near->link_capacity, count + near->agent_count + 1))
            return ss_fail_memory(err);
        linking l = {near->agents[i], near->reach * near->reach, near->links + count};
        visit_cells(near, l.from.position, 1, link_agents, &l);
        if (clock->has_levels)
            unlink_other_levels(clock, near->links + count, &l);
        near->of[l.from.lane].first = (uint32_t)count;
        count = (size_t)(l.next - near->links);
        near->of[l.from.lane].end = (uint32_t)count;
    }
    return SS_OK;
}

ss_status ss_neighbours_find(ss_neighbours *near, const ss_clock *clock, double range,
                             ss_error *err)
{
    size_t lanes = clock->lane_count;
    for (near->side = 1; lanes > FEW_AGENTS && near->side * near->side < lanes;)
        near->side *= 2;
    if (!SS_RESERVE(near->cells, near->cell_capacity, near->side * near->side + 1) ||
        !SS_RESERVE(near->agents, near->agent_capacity, lanes) ||
        !SS_RESERVE(near->places, near->place_capacity, lanes) ||
        !SS_RESERVE(near->of, near->range_capacity, lanes) ||
        !SS_RESERVE(near->radii, near->radius_capacity, lanes))
        return ss_fail_memory(err);
    near->widest = 0;
    near->narrowest = INFINITY;
    near->agent_count = 0;
    for (size_t lane = 0; lane < lanes; lane++) {
        near->of[lane] = (struct ss_link_range){0, 0};
        near->radii[lane] = clock->present[lane] ? clock->stays[lane].radius : 0;
        near->widest = ss_max(near->widest, near->radii[lane]);
        if (clock->present[lane])
            near->narrowest = ss_min(near->narrowest, near->radii[lane]);
        near->agent_count += clock->present[lane];
    }
    near->reach = ss_max(ss_max(range, 2 * near->widest), SS_MIN_RADIUS);
    sort_into_cells(near, clock);
    return link_all(near, clock, err);
}

void ss_neighbours_free(ss_neighbours *near)
{
    free(near->cells);
    free(near->agents);
    free(near->places);
    free(near->links);
    free(near->of);
    free(near->radii);
}
