/* Sensing neighbours and walls, which also finds the overlaps that a frame is scored on. */
#include "sim/contact.h"
#include "sim/crowd.h"
#include "sim/kernel/view.h"
#include "sim/pieces.h"
#include "sim/simulate.h"

#include <string.h>

_Static_assert((int)SS_CROWD_THRESHOLD <= (int)SS_MAX_NEIGHBOURS,
               "a view must hold a whole small scenario");

SS_INLINE void add_neighbour(ss_view *view, const wide *other, wide2 offset, wide distance2)
{
    float range = view->batch->senses.range;
    mask seen = view->walking & (other[SS_WALKING] > 0) & (distance2 < range * range);
    if (!any(seen))
        return;
    mask same_spot = seen & (distance2 < 1e-10F);
    if (any(same_spot)) {
        /* Each of the two sees the other a hair away, on opposite sides. */
        wide2 aside = {signed_by(all(1e-4F), other[SS_NUMBER] - view->row[SS_NUMBER]),
                       (other[SS_QUIRK] - view->row[SS_QUIRK]) * 1e-3F};
        offset = pick2(same_spot, aside, offset);
        distance2 = dot(offset, offset);
    }
    view->neighbours[view->neighbour_count++] = (ss_neighbour){
        seen, offset, distance2, load2(other, SS_VELOCITY), view->radius + other[SS_RADIUS]};
}

static void keep_nearest(ss_view *view, size_t wanted)
{
    mask surplus = -(int32_t)wanted - (mask){0};
    for (size_t i = 0; i < view->neighbour_count; i++)
        surplus -= view->neighbours[i].seen;
    for (mask over = surplus > 0; any(over); surplus += over, over = surplus > 0) {
        wide farthest = all(0);
        for (size_t i = 0; i < view->neighbour_count; i++)
            farthest =
                greater(farthest, only(view->neighbours[i].seen, view->neighbours[i].distance2));
        mask searching = over;
        for (size_t i = view->neighbour_count; i-- > 0;) {
            ss_neighbour *other = &view->neighbours[i];
            mask drop = searching & other->seen & (other->distance2 == farthest);
            other->seen &= ~drop;
            searching &= ~drop;
        }
    }
}

/* Returns the deepest overlaps (m). */
static wide sense_other_rows(ss_view *view, mask moved)
{
    ss_batch *batch = view->batch;
    wide slack = rounding_slack(view->position) - (float)SS_COLLISION_DEPTH;
    wide deepest = all(0);
    for (size_t i = 0; i < batch->busy_count; i++) {
        const wide *other = (const wide *)batch->fields + batch->busy_rows[i] * SS_FIELDS;
        if (other == view->row)
            continue;
        wide2 offset = sub(load2(other, SS_POSITION), view->position);
        wide distance2 = dot(offset, offset), reach = view->radius + other[SS_RADIUS];
        mask overlapping = moved & (other[SS_MOVED] > 0) & (distance2 < reach * reach);
        if (any(overlapping)) {
            wide depth = only(overlapping, reach - root(distance2));
            deepest = greater(deepest, depth);
            if (other > view->row)
                FOR_LANES (overlapping &(depth + slack > 0))
                    ss_contact_with_agent(batch, view->first_slot + lane,
                                          batch->busy_rows[i] * SS_LANES + lane);
        }
        add_neighbour(view, other, offset, distance2);
    }
    if (view->neighbour_count > batch->senses.neighbours)
        keep_nearest(view, batch->senses.neighbours);
    return deepest;
}

/* Row k of the gathered holds each agent's k-th nearest neighbour. */
static void sense_crowd(ss_view *view, mask moved)
{
    wide gathered[SS_MAX_NEIGHBOURS][SS_SEEN_FIELDS];
    memset(gathered, 0, view->batch->senses.neighbours * sizeof gathered[0]);
    size_t most = 0;
    FOR_LANES (moved | view->walking) {
        uint32_t slots[SS_MAX_NEIGHBOURS];
        size_t count = ss_crowd_look_around(view->batch, view->first_slot + lane, slots);
        for (size_t k = 0; k < count; k++) {
            const float *other = ss_cell(view->batch, slots[k], 0);
            for (size_t field = 0; field < SS_SEEN_FIELDS; field++)
                gathered[k][field][lane] = other[field * SS_LANES];
        }
        most = count > most ? count : most;
    }
    for (size_t k = 0; k < most; k++) {
        wide2 offset = sub(load2(gathered[k], SS_POSITION), view->position);
        add_neighbour(view, gathered[k], offset, dot(offset, offset));
    }
}

/* Returns the narrowest gaps (m). */
static wide sense_walls(ss_view *view, mask present)
{
    const ss_batch *batch = view->batch;
    size_t row = view->first_slot / SS_LANES;
    const wide *piece = (const wide *)batch->pieces + row * batch->piece_room * SS_PIECE_FIELDS;
    wide sight = batch->senses.wall_time * view->row[SS_SPEED] + batch->senses.wall_range;
    wide narrowest = all(FAR);
    for (size_t i = 0; i < batch->row_pieces[row]; i++, piece += SS_PIECE_FIELDS) {
        wide2 axis = load2(piece, SS_PIECE_AXIS), half = load2(piece, SS_PIECE_HALF);
        wide2 place = into_frame(sub(view->position, load2(piece, SS_PIECE_CENTRE)), axis);
        wide2 nearest = sub(clamp2(place, opposite(half), half), place);
        wide distance = length(nearest), reach = view->radius + piece[SS_PIECE_ROUNDING];
        wide gap = distance - reach;
        mask listed = present & (piece[SS_PIECE_ROUNDING] >= 0);
        narrowest = lesser(narrowest, pick(listed, gap, all(FAR)));
        mask seen = listed & view->walking & (gap < sight);
        if (!any(seen))
            continue;
        wide2 toward = out_of_frame(scale(nearest, 1 / greater(distance, all(1e-12F))), axis);
        view->walls[view->wall_count++] = (ss_wall){seen, axis, half, place, reach, gap, toward};
    }
    return narrowest;
}

/* Returns the deepest overlaps (m). */
static wide sense_obstacles(ss_view *view, mask moved)
{
    wide *row = view->row;
    mask present = moved | view->walking;
    wide strayed = length(sub(view->position, load2(row, SS_ANCHOR)));
    mask gathering = present & (strayed >= row[SS_LEASH]);
    FOR_LANES (gathering)
        ss_pieces_gather(view->batch, view->first_slot + lane);
    wide gap = sense_walls(view, present);

    wide slack = rounding_slack(view->position);
    wide surveyed = row[SS_COVER] - only(~gathering, strayed);
    mask colliding = gap < slack - (float)SS_COLLISION_DEPTH;
    mask may_breach = gap + view->radius < row[SS_STEP] + slack;
    mask may_miss = surveyed < greater(view->radius, row[SS_STEP]) + slack;
    /* Deep inside a polygon no edge is near: so look at the first step, and after a breach. */
    mask may_be_inside = (row[SS_BREACHED] > 0) | (row[SS_WALKED] == row[SS_STEP]);
    FOR_LANES (moved &(colliding | may_breach | may_miss | may_be_inside))
        ss_contact_with_obstacles(view->batch, view->first_slot + lane);
    return clamp(-gap, all(0), view->radius);
}

/* A compensated sum: over a long walk, plain floats would drift. */
static void add_effort(wide *row, mask moved, wide overlap)
{
    wide speed = row[SS_STEP] * (1 / TIME_STEP);
    wide power = (float)SS_EFFORT_STANDING + (float)SS_EFFORT_WALKING * speed * speed +
                 (float)SS_EFFORT_OVERLAP * overlap;
    wide effort = power * TIME_STEP - row[SS_EFFORT_ROUNDING];
    wide sum = row[SS_EFFORT] + effort;
    row[SS_EFFORT_ROUNDING] = only(moved, (sum - row[SS_EFFORT]) - effort);
    row[SS_EFFORT] = pick(moved, sum, row[SS_EFFORT]);
}

void ss_sense(ss_view *view)
{
    mask moved = view->row[SS_MOVED] > 0;
    wide overlap = all(0);
    view->row[SS_OVERLAP] = overlap;
    view->neighbour_count = view->wall_count = 0;
    if (view->batch->crowd)
        sense_crowd(view, moved);
    else
        overlap = sense_other_rows(view, moved);
    if (view->batch->piece_room > 0)
        overlap = greater(overlap, sense_obstacles(view, moved));
    add_effort(view->row, moved, greater(overlap, view->row[SS_OVERLAP]));
}
