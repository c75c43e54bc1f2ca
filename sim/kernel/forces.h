/* Forces, limits and padding that several steering methods share. */
#ifndef SS_SIM_KERNEL_FORCES_H
#define SS_SIM_KERNEL_FORCES_H

#include "sim/kernel/sweep.h"

#define SS_PADDING_PARAMETER(metres)                                                               \
    {                                                                                              \
        "padding", "m", "the gap that it plans to pass others by", metres, 0, 5, false             \
    }
/* The default is 5000 N/m for a body of 80 kg. */
#define SS_BODY_PARAMETER                                                                          \
    {                                                                                              \
        "body", "1/s^2", "stiffness of the push from agents within its padding", 62.5, 0, 200,     \
            false                                                                                  \
    }

/** e^x for x from -12 to 4, within 0.01%: a short series for x / 64, squared six times. */
SS_INLINE wide exponential(wide x)
{
    wide small = x * (1.0F / 64);
    wide value =
        1 + small * (1 + small * (0.5F +
                                  small * (1.0F / 6 + small * (1.0F / 24 + small * (1.0F / 120)))));
    for (int i = 0; i < 6; i++)
        value *= value;
    return value;
}

/** The vector, shortened to `most` if it is longer. */
SS_INLINE wide2 limited(wide2 a, wide most)
{
    wide size = length(a);
    return pick2(size > most, scale(a, most / size), a);
}

/** A time (s) that an explicit step can follow: no shorter than so many steps. */
SS_INLINE float at_least_steps(float seconds, float steps)
{
    return seconds > steps * TIME_STEP ? seconds : steps * TIME_STEP;
}

/** The velocity that one step of contact forces adds. Each neighbour that is nearer than `padding`
 *  (m) pushes like a spring of this stiffness (1/s^2), but by at most half the depth in one step.
 */
SS_INLINE wide2 contact_push(const ss_view *view, float stiffness, float padding)
{
    wide2 away = {all(0), all(0)};
    for (size_t i = 0; i < view->neighbour_count; i++) {
        const ss_neighbour *other = &view->neighbours[i];
        wide reach = other->reach + padding;
        mask overlapping = other->seen & (other->distance2 < reach * reach);
        if (any(overlapping))
            away = sub(
                away, only2(overlapping, scale(other->offset, reach / root(other->distance2) - 1)));
    }
    float rate = stiffness * TIME_STEP, most = 0.5F / TIME_STEP; /* 1/s */
    return scale(away, all(rate < most ? rate : most));
}

/** The square of a neighbour's reach plus `padding` (m). If the neighbour is nearer than that, it
 *  is just under the squared distance, so that any further approach counts as a collision. */
SS_INLINE wide padded_reach2(const ss_neighbour *other, float padding)
{
    wide reach = other->reach + padding;
    return lesser(reach * reach, 0.998F * other->distance2);
}

/** As sliding_along_walls. A door of just the agent's width may stop a long step and admit a short
 *  one, so an agent that would be stopped tries again at a quarter of the speed. */
SS_INLINE wide2 easing_along_walls(const ss_view *view, wide2 velocity)
{
    wide2 fast = sliding_along_walls(view, velocity);
    mask stopped = view->walking & (dot(fast, fast) < 1e-3F * dot(velocity, velocity));
    if (!any(stopped))
        return fast;
    return pick2(stopped, sliding_along_walls(view, scale(velocity, all(0.25F))), fast);
}

#endif
