/* Path following: an agent's preferred direction and speed. */
#include "sim/batch/walker.h"
#include "sim/kernel/sweep.h"

/* Every agent leans to its right by one to two times this, which breaks exact symmetry. */
static const float LEAN = 1.5e-4F; /* rad */

static const float STALLING = 0.15F; /* of the desired speed: slower progress counts as none */
static const float MOVING = 0.6F;    /* of the desired speed: faster motion is not a stall */
static const float VEER_RATE = 1.0F; /* rad/s at which a stalled agent starts to turn aside */
static const float WIDEST_VEER = 3;  /* as an argument of turned(): 113 degrees */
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

SS_INLINE mask near_wall(const ss_view *view)
{
    mask near = {0};
    for (size_t i = 0; i < view->wall_count; i++)
        near |= view->walls[i].seen & (view->walls[i].gap < view->radius);
    return near;
}

static void replan_if_blocked(ss_view *view, unsigned checked_lanes)
{
    wide run = free_distance(view, view->direction, 0.2F * view->radius, view->straight);
    /* A goal may lie so near a wall that only the disc's edge gets there. */
    mask blocked = run < view->straight - only(view->row[SS_TURN + 2] == 0, view->radius);
    /* An agent that stalls by a wall may face a gap that is only a little too narrow. */
    wide waited = view->row[SS_STALLED] - view->second;
    mask stalled = near_wall(view) & (waited > 0) & (waited <= SS_CHECK_INTERVAL * TIME_STEP);
    mask needs_path = view->walking & (view->row[SS_SPEED] > 0) & (blocked | stalled);
    if (!any(needs_path))
        return;
    FOR_LANES (needs_path)
        if (checked_lanes >> lane & 1)
            ss_walker_replan(view->batch, view->first_slot + lane);
    aim_along_path(view);
}

/* Patience: returns the angle (rad, to the left) by which the agent departs from its path. A veer
 * ends when the agent gets moving, when its time is up, or when the agent has gone back by one
 * to five radii, so it cannot lead the agent away. The limits differ from agent to agent, so in a
 * deadlock one pushes on while another gives way. */
static wide veer_angle(ss_view *view)
{
    wide *row = view->row;
    float patience = view->batch->senses.patience;
    wide progress = dot(view->velocity, view->direction), moving = MOVING * view->speed;
    mask veering = row[SS_STALLED] > patience;
    mask slow = dot(view->velocity, view->velocity) < moving * moving;
    /* Beside a wall, speed shows only that the agent slides along it, so the veer goes on. */
    if (any(veering))
        slow |= veering & near_wall(view);
    mask stalling = slow & (progress < STALLING * view->speed);
    wide stalled =
        greater(row[SS_STALLED] + pick(stalling, all(TIME_STEP), all(-2 * TIME_STEP)), all(0));
    row[SS_GROUND_LOST] =
        only(veering, greater(row[SS_GROUND_LOST] - progress * TIME_STEP, all(0)));
    mask goes_on = (stalled < patience + VEER_TIME * view->second * (1 + row[SS_TIE_BREAK])) &
                   (row[SS_GROUND_LOST] < view->radius * (1 + 4 * row[SS_TIE_BREAK]));
    row[SS_STALLED] = only(goes_on, stalled);
    wide lean = LEAN * (1 + row[SS_TIE_BREAK]);
    if (__builtin_expect(!any(row[SS_STALLED] > patience), true))
        return -lean; /* the same value, without waiting for the arithmetic above */
    wide overdue = greater(row[SS_STALLED] - patience, all(0)) / view->second;
    return -(lean + lesser(VEER_RATE * overdue * (1 + 0.25F * overdue), all(WIDEST_VEER)));
}

void ss_follow_path(ss_view *view)
{
    wide2 goal = to_goal(view->row, view->position);
    view->goal_distance = length(goal);
    if (view->batch->senses.plans || view->batch->shows_paths) {
        aim_along_path(view);
        unsigned checked = view->batch->checked_lanes[view->batch->tick % SS_CHECK_INTERVAL];
        if (view->wall_count > 0 && checked != 0)
            replan_if_blocked(view, checked);
    }
    if (!view->batch->senses.plans) {
        view->direction = unit(goal);
        view->straight = view->goal_distance;
    }
    /* A fast walker must not step over its goal. */
    view->speed = lesser(view->row[SS_SPEED], view->goal_distance * (1 / TIME_STEP));
    view->direction = turned(view->direction, veer_angle(view));
}
