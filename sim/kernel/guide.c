/* Path following: an agent's preferred direction and speed. */
#include "sim/batch/walker.h"
#include "sim/kernel/sweep.h"

/* Every agent leans to its right by one to two times this, which breaks exact symmetry. */
static const float LEAN = 1.5e-4F; /* rad */

static const float STALLING = 0.15F; /* of the desired speed: slower progress counts as none */
static const float MOVING = 0.6F;    /* of the desired speed: faster motion is never a stall */
static const float VEER_RATE = 1.0F; /* rad/s at which a stalled agent starts to turn aside */
static const float VEER_TIME = 4.0F; /* s: it tries straight on again after one to two times this */

SS_INLINE wide2 toward_turn(const ss_view *view, size_t field, wide *run)
{
    wide radius = view->row[field + 2];
    wide margin = only(radius != 0, signed_by(all(view->batch->senses.margin), radius));
    return tangent(sub(load2(view->row, field), view->position), radius + margin, run);
}

/* A turn is passed once the way to the next no longer bends around it. */
static void aim_along_path(ss_view *view)
{
    for (mask pending = view->walking;;) {
        view->direction = toward_turn(view, SS_TURN, &view->straight);
        wide side = view->row[SS_TURN + 2];
        pending &= side != 0;
        if (!any(pending))
            return;
        wide run;
        wide2 onward = toward_turn(view, SS_NEXT_TURN, &run);
        pending &=
            (cross(view->direction, onward) * side <= 0) & (dot(view->direction, onward) > 0);
        if (!any(pending))
            return;
        FOR_LANES (pending)
            ss_walker_pass_turn(view->batch, view->first_slot + lane);
    }
}

static void replan_if_blocked(ss_view *view)
{
    wide run = free_distance(view, view->direction, 0.2F * view->radius, view->straight);
    /* A goal may lie so near a wall that only the disc's edge gets there. */
    mask blocked = run < view->straight - only(view->row[SS_TURN + 2] == 0, view->radius);
    /* An agent that stalls by a wall may face a gap that is only a little too narrow. */
    wide waited = view->row[SS_STALLED] - 1;
    mask by_wall = {0};
    for (size_t i = 0; i < view->wall_count; i++)
        by_wall |= view->walls[i].seen & (view->walls[i].gap < view->radius);
    mask stalled = by_wall & (waited > 0) & (waited <= SS_CHECK_INTERVAL * TIME_STEP);
    mask needs_path = view->walking & (view->row[SS_SPEED] > 0) & (blocked | stalled);
    if (!any(needs_path))
        return;
    FOR_LANES (needs_path)
        ss_walker_replan(view->batch, view->first_slot + lane);
    aim_along_path(view);
}

/* Returns the angle (rad, to the left) by which the agent departs from its path. Agents stop
 * veering at different times, so in a deadlock one pushes on while another gives way. */
static wide veer_angle(ss_view *view)
{
    wide *row = view->row;
    float patience = view->batch->senses.patience;
    wide moving = MOVING * view->speed;
    mask stalling = (dot(view->velocity, view->direction) < STALLING * view->speed) &
                    (dot(view->velocity, view->velocity) < moving * moving);
    wide stalled =
        greater(row[SS_STALLED] + pick(stalling, all(TIME_STEP), all(-2 * TIME_STEP)), all(0));
    row[SS_STALLED] = only(stalled < patience + VEER_TIME * (1 + row[SS_TIE_BREAK]), stalled);
    wide lean = LEAN * (1 + row[SS_TIE_BREAK]),
         overdue = greater(row[SS_STALLED] - patience, all(0));
    if (__builtin_expect(!any(overdue > 0), true))
        return -lean; /* the same value, without waiting for the arithmetic above */
    return -(lean + VEER_RATE * overdue * (1 + 0.25F * overdue));
}

void ss_follow_path(ss_view *view)
{
    wide2 goal = to_goal(view->row, view->position);
    view->goal_distance = length(goal);
    if (view->batch->senses.plans || view->batch->shows_paths) {
        aim_along_path(view);
        if (view->wall_count > 0 && view->batch->tick % SS_CHECK_INTERVAL == SS_CHECK_INTERVAL - 1)
            replan_if_blocked(view);
    }
    if (!view->batch->senses.plans) {
        view->direction = unit(goal);
        view->straight = view->goal_distance;
    }
    /* A fast walker must not step over its goal. */
    view->speed = lesser(view->row[SS_SPEED], view->goal_distance * (1 / TIME_STEP));
    view->direction = turned(view->direction, veer_angle(view));
}
