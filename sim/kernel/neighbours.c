#include "sim/kernel/neighbours.h"

#include "sim/batch/contact.h"
#include "sim/batch/crowd.h"
#include "sim/simulate.h"

#include <string.h>

_Static_assert((int)SS_CROWD_THRESHOLD <= (int)SS_MAX_NEIGHBOURS,
               "a view must hold a whole small scenario");

void ss_note_overlaps(ss_batch *batch, size_t row, uint32_t later)
{
    wide *own = row_at(batch, row);
    wide2 position = load2(own, SS_POSITION);
    wide slack = rounding_slack(position) - (float)SS_COLLISION_DEPTH;
    FOR_BITS (i, later) {
        size_t other_row = batch->busy_rows[i];
        wide *other = row_at(batch, other_row);
        ss_neighbour pair = see(other, position, own[SS_RADIUS], all(0));
        mask overlapping = (own[SS_MOVED] > 0) & (other[SS_MOVED] > 0) &
                           (pair.distance2 < pair.reach * pair.reach);
        wide depth = only(overlapping, pair.reach - root(pair.distance2));
        own[SS_OVERLAP] = greater(own[SS_OVERLAP], depth);
        if (!is_hidden(batch, row))
            other[SS_OVERLAP] = greater(other[SS_OVERLAP], depth);
        FOR_LANES (overlapping &(depth + slack > 0))
            ss_contact_with_agent(batch, row * SS_LANES + lane, other_row * SS_LANES + lane);
    }
}

void ss_keep_nearest(wide *distances2, size_t count, size_t wanted)
{
    mask surplus = -(int32_t)wanted - (mask){0};
    for (size_t i = 0; i < count; i++)
        surplus -= distances2[i] > 0;
    /* Each pass finds the three farthest, and drops up to three. */
    for (; any(surplus > 0); surplus -= 3) {
        wide first = all(0), second = first, third = first;
        for (size_t i = 0; i < count; i++) {
            third = greater(third, lesser(second, distances2[i]));
            second = greater(second, lesser(first, distances2[i]));
            first = greater(first, distances2[i]);
        }
        wide limit = pick(surplus > 2, third, pick(surplus > 1, second, first));
        limit = pick(surplus > 0, limit, all(INFINITY));
        mask ties = -(first == limit) - ((second == limit) & (surplus > 1)) -
                    ((third == limit) & (surplus > 2));
        for (size_t i = count; i-- > 0;) {
            mask tie = distances2[i] == limit;
            distances2[i] = only(~((distances2[i] > limit) | (tie & (ties > 0))), distances2[i]);
            ties += tie;
        }
    }
}

static void forget_farthest(ss_view *view)
{
    wide distances2[SS_MAX_NEIGHBOURS];
    for (size_t i = 0; i < view->neighbour_count; i++)
        distances2[i] = only(view->neighbours[i].seen, view->neighbours[i].distance2);
    ss_keep_nearest(distances2, view->neighbour_count, view->batch->senses.neighbours);
    for (size_t i = 0; i < view->neighbour_count; i++)
        view->neighbours[i].seen = distances2[i] > 0;
}

static uint32_t list_other_rows(ss_view *view)
{
    const ss_batch *batch = view->batch;
    const size_t *rows = batch->busy_rows, row_count = batch->busy_count;
    const wide *fields = row_at(batch, 0), *own = view->row;
    wide2 position = view->position;
    wide radius = view->radius, range2 = squared_range(batch, own);
    uint32_t overlapping = 0;
    size_t count = 0;
    for (size_t i = is_hidden(batch, rows[0]); i < row_count; i++) {
        const wide *other = fields + rows[i] * SS_FIELDS;
        if (other == own)
            continue;
        ss_neighbour seen = see(other, position, radius, range2);
        if (other > own)
            overlapping |= (uint32_t)may_overlap(other, &seen) << i;
        set_apart(own, other, &seen);
        if (!any(seen.seen))
            continue;
        view->neighbours[count] = seen;
        view->neighbour_rows[count++] = rows[i];
    }
    view->neighbour_count = count;
    if (count > batch->senses.neighbours)
        forget_farthest(view);
    return overlapping;
}

/* gathered[k] holds each agent's k-th nearest neighbour. */
static void list_in_crowd(ss_view *view)
{
    wide gathered[SS_MAX_NEIGHBOURS][SS_SEEN_FIELDS];
    memset(gathered, 0, view->batch->senses.neighbours * sizeof gathered[0]);
    size_t most = 0;
    FOR_LANES ((view->row[SS_MOVED] > 0) | view->walking) {
        uint32_t *slots = view->neighbour_slots[lane];
        size_t count = ss_crowd_find_neighbours(view->batch, view->first_slot + lane, slots);
        for (size_t k = 0; k < count; k++) {
            const float *other = ss_cell(view->batch, slots[k], 0);
            for (size_t field = 0; field < SS_SEEN_FIELDS; field++)
                gathered[k][field][lane] = other[field * SS_LANES];
        }
        most = count > most ? count : most;
    }
    wide range2 = squared_range(view->batch, view->row);
    view->neighbour_count = 0;
    for (size_t k = 0; k < most; k++) {
        ss_neighbour *other = &view->neighbours[view->neighbour_count];
        *other = see(gathered[k], view->position, view->radius, range2);
        set_apart(view->row, gathered[k], other);
        view->neighbour_count += any(other->seen);
    }
}

uint32_t ss_list_neighbours(ss_view *view)
{
    if (!view->batch->crowd)
        return list_other_rows(view);
    list_in_crowd(view);
    return 0;
}
