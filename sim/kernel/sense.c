/* Sensing neighbours and walls, which also finds the overlaps that a frame is scored on. */
#include "sim/batch/contact.h"
#include "sim/batch/crowd.h"
#include "sim/batch/nearby_walls.h"
#include "sim/kernel/view.h"
#include "sim/simulate.h"

#include <string.h>

_Static_assert((int)SS_CROWD_THRESHOLD <= (int)SS_MAX_NEIGHBOURS,
               "a view must hold a whole small scenario");

/* Two agents at the same position see each other slightly apart, on opposite sides. */
SS_INLINE void set_apart(const wide *row, const wide *other, ss_neighbour *neighbour)
{
    mask same_spot = neighbour->seen & (neighbour->distance2 < 1e-10F);
    if (!any(same_spot))
        return;
    wide2 aside = {signed_by(all(1e-4F), other[SS_NUMBER] - row[SS_NUMBER]),
                   (other[SS_TIE_BREAK] - row[SS_TIE_BREAK]) * 1e-3F};
    neighbour->offset = pick2(same_spot, aside, neighbour->offset);
    neighbour->distance2 = dot(neighbour->offset, neighbour->offset);
}

/* `range2` is the squared range (m^2), and 0 for agents that do not walk. */
SS_INLINE ss_neighbour see(const wide *other, wide2 position, wide radius, wide range2)
{
    wide2 offset = sub(load2(other, SS_POSITION), position);
    wide distance2 = dot(offset, offset);
    return (ss_neighbour){distance2 < range2 * other[SS_WALKING], offset, distance2,
                          load2(other, SS_VELOCITY), radius + other[SS_RADIUS]};
}

SS_INLINE wide squared_range(const ss_view *view)
{
    float range = view->batch->senses.range;
    return only(view->walking, all(range * range));
}

/* Keeps the `wanted` nearest neighbours. Of equally distant ones, the last is dropped first. */
static void keep_nearest(ss_view *view, size_t wanted)
{
    ss_neighbour *others = view->neighbours;
    size_t count = view->neighbour_count;
    mask surplus = -(int32_t)wanted - (mask){0};
    for (size_t i = 0; i < count; i++)
        surplus -= others[i].seen;
    /* Each pass finds the three farthest, and drops up to three. */
    for (; any(surplus > 0); surplus -= 3) {
        wide first = all(0), second = first, third = first;
        for (size_t i = 0; i < count; i++) {
            wide distance2 = only(others[i].seen, others[i].distance2);
            third = greater(third, lesser(second, distance2));
            second = greater(second, lesser(first, distance2));
            first = greater(first, distance2);
        }
        wide limit = pick(surplus > 2, third, pick(surplus > 1, second, first));
        limit = pick(surplus > 0, limit, all(INFINITY));
        mask ties = -(first == limit) - ((second == limit) & (surplus > 1)) -
                    ((third == limit) & (surplus > 2));
        for (size_t i = count; i-- > 0;) {
            mask tie = others[i].seen & (others[i].distance2 == limit);
            others[i].seen &= ~((others[i].distance2 > limit) | (tie & (ties > 0)));
            ties += tie;
        }
    }
}

/* Returns the depth (m) of the overlap, in lanes where both agents moved. */
SS_INLINE wide note_overlaps(ss_view *view, size_t other_row, ss_neighbour *neighbour)
{
    const wide *other = row_at(view->batch, other_row);
    mask overlapping = (view->row[SS_MOVED] > 0) & (other[SS_MOVED] > 0) &
                       (neighbour->distance2 < neighbour->reach * neighbour->reach);
    wide depth = only(overlapping, neighbour->reach - root(neighbour->distance2));
    wide slack = rounding_slack(view->position) - (float)SS_COLLISION_DEPTH;
    if (other > view->row)
        FOR_LANES (overlapping &(depth + slack > 0))
            ss_contact_with_agent(view->batch, view->first_slot + lane,
                                  other_row * SS_LANES + lane);
    set_apart(view->row, other, neighbour);
    return depth;
}

/* Returns the deepest overlaps (m). */
static wide sense_other_rows(ss_view *view, mask moved)
{
    const ss_batch *batch = view->batch;
    const size_t *rows = batch->busy_rows, row_count = batch->busy_count;
    const wide *fields = row_at(batch, 0), *own = view->row;
    wide2 position = view->position;
    wide radius = view->radius, range2 = squared_range(view), deepest = all(0);
    mask present = moved | view->walking;
    size_t count = 0;
    bool skips_reference = batch->hides_reference && row_count > 0 && rows[0] == 0;
    for (size_t i = skips_reference; i < row_count; i++) {
        const wide *other = fields + rows[i] * SS_FIELDS;
        if (other == own)
            continue;
        ss_neighbour seen = see(other, position, radius, range2);
        mask near = (seen.distance2 < seen.reach * seen.reach) &
                    (seen.seen | (present & (other[SS_MOVED] > 0)));
        if (__builtin_expect(any(near), false))
            deepest = greater(deepest, note_overlaps(view, rows[i], &seen));
        if (!any(seen.seen))
            continue;
        view->neighbours[count] = seen;
        view->neighbour_rows[count++] = rows[i];
    }
    view->neighbour_count = count;
    if (count > batch->senses.neighbours)
        keep_nearest(view, batch->senses.neighbours);
    return deepest;
}

/* gathered[k] holds each agent's k-th nearest neighbour. */
static void sense_crowd(ss_view *view, mask moved)
{
    wide gathered[SS_MAX_NEIGHBOURS][SS_SEEN_FIELDS];
    memset(gathered, 0, view->batch->senses.neighbours * sizeof gathered[0]);
    size_t most = 0;
    FOR_LANES (moved | view->walking) {
        uint32_t *slots = view->neighbour_slots[lane];
        size_t count = ss_crowd_find_neighbours(view->batch, view->first_slot + lane, slots);
        for (size_t k = 0; k < count; k++) {
            const float *other = ss_cell(view->batch, slots[k], 0);
            for (size_t field = 0; field < SS_SEEN_FIELDS; field++)
                gathered[k][field][lane] = other[field * SS_LANES];
        }
        most = count > most ? count : most;
    }
    for (size_t k = 0; k < most; k++) {
        ss_neighbour *other = &view->neighbours[view->neighbour_count];
        *other = see(gathered[k], view->position, view->radius, squared_range(view));
        set_apart(view->row, gathered[k], other);
        view->neighbour_count += any(other->seen);
    }
}

/* Returns the narrowest gaps (m). */
static wide sense_walls(ss_view *view, mask present)
{
    const ss_batch *batch = view->batch;
    size_t row = view->first_slot / SS_LANES;
    const wide *wall = (const wide *)batch->walls + row * batch->wall_capacity * SS_WALL_FIELDS;
    wide sight = batch->senses.wall_time * view->row[SS_SPEED] + batch->senses.wall_range;
    wide narrowest = all(FAR);
    for (size_t i = 0; i < batch->row_wall_counts[row]; i++, wall += SS_WALL_FIELDS) {
        wide2 axis = load2(wall, SS_WALL_AXIS), half = load2(wall, SS_WALL_HALF);
        wide2 place = into_frame(sub(view->position, load2(wall, SS_WALL_CENTRE)), axis);
        wide2 nearest = sub(clamp2(place, opposite(half), half), place);
        wide distance = length(nearest), reach = view->radius + wall[SS_WALL_ROUNDING];
        wide gap = distance - reach;
        mask listed = present & (wall[SS_WALL_ROUNDING] >= 0);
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
    wide moved_since = length(sub(view->position, load2(row, SS_LISTED_AT)));
    mask relisting = present & (moved_since >= row[SS_LISTED_UNTIL]);
    FOR_LANES (relisting)
        ss_nearby_walls_gather(view->batch, view->first_slot + lane);
    wide gap = sense_walls(view, present);

    wide slack = rounding_slack(view->position);
    wide listed_range = row[SS_LISTED_RANGE] - only(~relisting, moved_since);
    mask colliding = gap < slack - (float)SS_COLLISION_DEPTH;
    mask may_breach = gap + view->radius < row[SS_STEP] + slack;
    mask may_miss = listed_range < greater(view->radius, row[SS_STEP]) + slack;
    /* No edge is near an agent deep inside a polygon, so check the first step and all after a
     * breach. */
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
    if (view->batch->wall_capacity > 0)
        overlap = greater(overlap, sense_obstacles(view, moved));
    add_effort(view->row, moved, greater(overlap, view->row[SS_OVERLAP]));
}
