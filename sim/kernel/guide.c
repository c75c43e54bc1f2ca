#include "sim/kernel/guide.h"

#include "sim/batch/walker.h"
#include "sim/kernel/sweep.h"

SS_INLINE wide2 toward_turn(const wide *row, size_t field, float margin, wide *run)
{
    wide radius = row[field + 2];
    radius += only(radius != 0, signed_by(all(margin), radius));
    return tangent(sub(load2(row, field), load2(row, SS_POSITION)), radius, run);
}

/* A turn is passed once the way to the next no longer bends around it. */
SS_INLINE void aim_along_path(ss_batch *batch, size_t number)
{
    wide *row = row_at(batch, number);
    for (mask pending = row[SS_WALKING] > 0;;) {
        wide2 aim = toward_turn(row, SS_TURN, batch->senses.margin, &row[SS_STRAIGHT]);
        store2(row, SS_AIM, aim);
        wide side = row[SS_TURN + 2];
        pending &= side != 0;
        if (!any(pending))
            return;
        wide run;
        wide2 onward = toward_turn(row, SS_NEXT_TURN, batch->senses.margin, &run);
        pending &= (cross(aim, onward) * side <= 0) & (dot(aim, onward) > 0);
        if (!any(pending))
            return;
        FOR_LANES (pending)
            ss_walker_pass_turn(batch, number * SS_LANES + lane);
    }
}

void ss_aim_rows(ss_batch *batch, const size_t *rows, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        wide *row = row_at(batch, rows[i]);
        row[SS_GOAL_DISTANCE] = length(to_goal(row, load2(row, SS_POSITION)));
        if (batch->senses.plans || batch->shows_paths)
            aim_along_path(batch, rows[i]);
        else
            aim_at_goal(row);
    }
}

void ss_replan_if_blocked(ss_view *view, unsigned checked_lanes)
{
    wide straight = view->row[SS_STRAIGHT];
    wide run = free_distance(view, load2(view->row, SS_AIM), 0.2F * view->radius, straight);
    /* A goal may lie so near a wall that only the disc's edge gets there. */
    mask blocked = run < straight - only(view->row[SS_TURN + 2] == 0, view->radius);
    /* An agent that stalls by a wall may face a gap that is only a little too narrow. */
    wide waited = view->row[SS_STALLED] - view->second;
    mask stalled = near_wall(view) & (waited > 0) & (waited <= SS_CHECK_INTERVAL * TIME_STEP);
    mask needs_path = view->walking & (view->row[SS_SPEED] > 0) & (blocked | stalled);
    if (!any(needs_path))
        return;
    FOR_LANES (needs_path)
        if (checked_lanes >> lane & 1)
            ss_walker_replan(view->batch, view->first_slot + lane);
    aim_along_path(view->batch, view->first_slot / SS_LANES);
}
