/* Locomotion for an agent that faces where it walks, with limits on turning and acceleration. */
#ifndef SS_SIM_KERNEL_GAIT_H
#define SS_SIM_KERNEL_GAIT_H

#include "sim/kernel/view.h"

/** The argument of turned() that takes one unit vector to another, kept within +-most. */
SS_INLINE wide turn_toward(wide2 facing, wide2 aim, wide most)
{
    wide2 local = into_frame(aim, facing);
    wide angle =
        pick(local.x > -0.99F, 2 * local.y / (1 + local.x), pick(local.y > 0, most, -most));
    return clamp(angle, -most, most);
}

/** Turns the agents by `angle` and returns their new facing. */
SS_INLINE wide2 face(const ss_view *view, wide angle)
{
    wide2 facing = turned(load2(view->row, SS_FACING), angle);
    /* One Newton step keeps rounding from changing its length over time. */
    facing = scale(facing, 1.5F - 0.5F * dot(facing, facing));
    store2(view->row, SS_FACING, facing);
    return facing;
}

/** The share of its speed that an agent keeps. Two agents that each need to turn across the other
 * would walk on side by side, so the one farther back slows down. */
SS_INLINE wide yielding_share(const ss_view *view, wide2 facing)
{
    wide deviation = cross(facing, view->direction);
    mask off_course = view->walking & (magnitude(deviation) > 0.3F), blocked_aside = {0};
    if (!any(off_course))
        return all(1);
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide2 place = into_frame(other->offset, facing);
        mask beside = (place.x > 0) & (signed_by(place.y, deviation) > 0.5F * other->reach) &
                      (other->distance2 < 3 * other->reach * other->reach);
        mask in_the_way = cross(view->direction, other->velocity) * deviation < 0;
        blocked_aside |=
            other->seen & beside & in_the_way & (dot(other->velocity, facing) > 0.4F * view->speed);
    }
    return pick(off_course & blocked_aside, all(0.35F), all(1));
}

#define SS_ACCELERATION_PARAMETER(most)                                                            \
    {                                                                                              \
        "acceleration", "m/s^2", "the fastest change of speed", most, 0.01, 1000, false            \
    }

/** The speed (m/s) along `facing` after one step toward `wanted`. As in the authors' code for `ppr`
 * and `egocentric`, the force is 8/s times the difference, up to a limit (m/s^2). */
SS_INLINE wide speed_toward(const ss_view *view, wide2 facing, wide wanted, float limit)
{
    wide speed = greater(dot(view->velocity, facing), all(0));
    wanted = lesser(wanted, 1.2F * view->speed * yielding_share(view, facing));
    float share = 8 * TIME_STEP < view->second ? 8 * TIME_STEP / view->second : 1;
    return speed + within((wanted - speed) * share, -limit * TIME_STEP, limit * TIME_STEP);
}

#endif
