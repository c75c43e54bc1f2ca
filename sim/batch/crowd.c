#include "sim/batch/crowd.h"

#include "core/math/cell_grid.h"
#include "sim/batch/contact.h"

#include <stdlib.h>
#include <string.h>

enum { CELLS_PER_AGENT = 4 };

static const double SMALLEST_CELL = 1.0; /* m */

typedef struct member {
    float x, y, radius;
    uint32_t slot;
    bool walking, moved;
} member;

struct ss_crowd {
    member *unsorted, *members; /* the latter by cell, row after row */
    uint32_t *places;           /* [agents]: where each unsorted one goes */
    uint32_t *cell_start;       /* [columns * rows + 1] */
    float *last_range;          /* [agents]: m that held enough neighbours a frame ago */
    size_t count, columns, rows;
    ss_vec2 corner;
    double cells_per_metre;
    float largest_radius;
};

ss_crowd *ss_crowd_create(size_t agents)
{
    ss_crowd *crowd = calloc(1, sizeof *crowd);
    if (!crowd)
        return NULL;
    crowd->unsorted = calloc(agents, sizeof *crowd->unsorted);
    crowd->members = calloc(agents, sizeof *crowd->members);
    crowd->places = calloc(agents, sizeof *crowd->places);
    crowd->cell_start = calloc(agents * 2 * CELLS_PER_AGENT + 4, sizeof *crowd->cell_start);
    crowd->last_range = calloc(agents, sizeof *crowd->last_range);
    if (crowd->unsorted && crowd->members && crowd->places && crowd->cell_start &&
        crowd->last_range)
        return crowd;
    ss_crowd_free(crowd);
    return NULL;
}

void ss_crowd_free(ss_crowd *crowd)
{
    if (!crowd)
        return;
    free(crowd->unsorted);
    free(crowd->members);
    free(crowd->places);
    free(crowd->cell_start);
    free(crowd->last_range);
    free(crowd);
}

static size_t column_at(const ss_crowd *crowd, double x)
{
    return (size_t)ss_clamp((x - crowd->corner.x) * crowd->cells_per_metre, 0,
                            (double)crowd->columns - 1);
}

static size_t row_at(const ss_crowd *crowd, double y)
{
    return (size_t)ss_clamp((y - crowd->corner.y) * crowd->cells_per_metre, 0,
                            (double)crowd->rows - 1);
}

static member member_at(const ss_batch *batch, size_t slot)
{
    const float *cell = ss_cell(batch, slot, 0);
    size_t lanes = batch->lanes;
    return (member){cell[SS_POSITION * lanes],     cell[(SS_POSITION + 1) * lanes],
                    cell[SS_RADIUS * lanes],       (uint32_t)slot,
                    cell[SS_WALKING * lanes] != 0, cell[SS_MOVED * lanes] != 0};
}

static ss_box list_members(ss_batch *batch)
{
    ss_crowd *crowd = batch->crowd;
    ss_box area = SS_EMPTY_BOX;
    crowd->count = 0;
    crowd->largest_radius = 0;
    for (size_t i = 0; i < batch->busy_count; i++)
        for (size_t lane = 0; lane < batch->lanes; lane++) {
            member agent = member_at(batch, batch->busy_rows[i] * batch->lanes + lane);
            if (!agent.walking && !agent.moved)
                continue;
            agent.walking &= agent.slot != 0 || !batch->hides_reference;
            crowd->unsorted[crowd->count++] = agent;
            crowd->largest_radius = (float)ss_max(crowd->largest_radius, agent.radius);
            area = ss_box_union(area, ss_box_at((ss_vec2){agent.x, agent.y}));
        }
    return area;
}

void ss_crowd_index(ss_batch *batch)
{
    ss_crowd *crowd = batch->crowd;
    ss_box area = list_members(batch);
    if (crowd->count == 0)
        return;
    /* Area and perimeter each account for at most `budget` cells. */
    double width = area.xmax - area.xmin, height = area.ymax - area.ymin;
    double budget = (double)crowd->count * CELLS_PER_AGENT;
    double side = ss_max(ss_max(sqrt(width * height / budget), (width + height) / budget),
                         SMALLEST_CELL * batch->scale.metre);
    crowd->corner = (ss_vec2){area.xmin, area.ymin};
    crowd->cells_per_metre = 1 / side;
    crowd->columns = (size_t)(width / side) + 1;
    crowd->rows = (size_t)(height / side) + 1;

    for (size_t i = 0; i < crowd->count; i++) {
        const member *agent = &crowd->unsorted[i];
        crowd->places[i] =
            (uint32_t)(row_at(crowd, agent->y) * crowd->columns + column_at(crowd, agent->x));
    }
    ss_sort_by_cell(crowd->places, crowd->count, crowd->cell_start, crowd->columns * crowd->rows);
    for (size_t i = 0; i < crowd->count; i++)
        crowd->members[crowd->places[i]] = crowd->unsorted[i];
}

/* A neighbour's key sorts by distance and then by slot, because the bits of a positive float sort
 * like its value. */
typedef struct nearest {
    uint64_t keys[SS_MAX_NEIGHBOURS];
    size_t count, wanted;
} nearest;

static void offer(nearest *found, float distance2, uint32_t slot)
{
    uint32_t bits = 0;
    memcpy(&bits, &distance2, sizeof bits);
    uint64_t key = (uint64_t)bits << 32 | slot;
    if (found->count == found->wanted && (found->count == 0 || key > found->keys[found->count - 1]))
        return;
    size_t at = found->count < found->wanted ? found->count++ : found->count - 1;
    for (; at > 0 && found->keys[at - 1] > key; at--)
        found->keys[at] = found->keys[at - 1];
    found->keys[at] = key;
}

static float key_distance(uint64_t key)
{
    uint32_t bits = (uint32_t)(key >> 32);
    float distance2 = 0;
    memcpy(&distance2, &bits, sizeof bits);
    return sqrtf(distance2);
}

static void scan(ss_batch *batch, member self, float range, nearest *found)
{
    const ss_crowd *crowd = batch->crowd;
    float extent = (float)ss_max(range, self.radius + crowd->largest_radius) * 1.001F;
    size_t first_column = column_at(crowd, self.x - extent),
           last_column = column_at(crowd, self.x + extent);
    size_t last_row = row_at(crowd, self.y + extent);
    for (size_t row = row_at(crowd, self.y - extent); row <= last_row; row++) {
        const uint32_t *starts = &crowd->cell_start[row * crowd->columns];
        for (size_t i = starts[first_column], end = starts[last_column + 1]; i < end; i++) {
            const member *other = &crowd->members[i];
            float dx = other->x - self.x, dy = other->y - self.y, distance2 = dx * dx + dy * dy;
            if (distance2 > extent * extent || other->slot == self.slot)
                continue;
            float reach = self.radius + other->radius;
            if (distance2 < reach * reach && self.moved && other->moved)
                ss_contact_with_agent(batch, self.slot, other->slot);
            if (distance2 < range * range && other->walking)
                offer(found, distance2, other->slot);
        }
    }
}

size_t ss_crowd_find_neighbours(ss_batch *batch, size_t slot, uint32_t *neighbours)
{
    const float drift =
        0.15F * batch->scale.metre; /* m by which a neighbour's distance seldom grows in a frame */
    member self = member_at(batch, slot);
    nearest found;
    found.wanted = self.walking ? batch->senses.neighbours : 0;
    float full_range = found.wanted > 0 ? batch->senses.range : 0;
    float range = batch->crowd->last_range[slot] + drift;
    for (;; range = 2 * range + batch->scale.metre, self.moved = false) {
        range = (float)ss_min(range, full_range);
        found.count = 0;
        scan(batch, self, range, &found);
        if (found.count == found.wanted || range == full_range)
            break;
    }
    bool is_full = found.count > 0 && found.count == found.wanted;
    batch->crowd->last_range[slot] = is_full ? key_distance(found.keys[found.count - 1]) : range;
    for (size_t i = 0; i < found.count; i++)
        neighbours[i] = (uint32_t)found.keys[i];
    return found.count;
}
