/* Sensing a row's neighbours and walls, and scoring its frame on the overlaps that are found. */
#include "sim/batch/contact.h"
#include "sim/batch/nearby_walls.h"
#include "sim/kernel/guide.h"
#include "sim/kernel/neighbours.h"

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

/* Fills in the neighbours and walls, and adds the present frame to the agents' scores. */
SS_INLINE void sense(ss_view *view)
{
    ss_batch *batch = view->batch;
    mask moved = view->row[SS_MOVED] > 0;
    view->neighbour_count = view->wall_count = 0;
    if (batch->crowd || !batch->senses.takes_pairs) {
        uint32_t overlapping = ss_list_neighbours(view);
        if (overlapping)
            ss_note_overlaps(batch, view->first_slot / SS_LANES, overlapping);
    }
    wide in_walls = batch->wall_capacity > 0 ? sense_obstacles(view, moved) : all(0);
    add_effort(view->row, moved, greater(in_walls, view->row[SS_OVERLAP]));
    view->row[SS_OVERLAP] = all(0);
}

bool ss_sense_row(ss_view *view, ss_batch *batch, size_t row)
{
    view->batch = batch;
    view->metre = batch->scale.metre;
    view->second = batch->scale.second;
    view->first_slot = row * SS_LANES;
    view->row = row_at(batch, row);
    view->walking = view->row[SS_WALKING] > 0;
    view->position = load2(view->row, SS_POSITION);
    view->velocity = load2(view->row, SS_VELOCITY);
    view->radius = view->row[SS_RADIUS];
    sense(view);
    if (!any(view->walking))
        return false;
    follow_path(view);
    return true;
}
