/* Where a moving disc first touches another, or a wall. */
#ifndef SS_SIM_KERNEL_SWEEP_H
#define SS_SIM_KERNEL_SWEEP_H

#include "sim/kernel/view.h"

/** The quadratic whose first root is the time at which a moving point touches a disc. */
typedef struct ss_approach {
    wide closing;      /* m^2/s: above 0 while the two get nearer */
    wide excess;       /* m^2: the squared distance less the squared reach */
    wide discriminant; /* above 0 if the point's line crosses the disc */
} ss_approach;

SS_INLINE ss_approach approach_of(wide2 offset, wide2 velocity, wide excess)
{
    wide closing = dot(offset, velocity);
    return (ss_approach){closing, excess, closing * closing - dot(velocity, velocity) * excess};
}

/** Seconds until the touch, or FAR. Lanes with no root compute a NaN, which is not picked. */
SS_INLINE wide contact_time(ss_approach way)
{
    wide time = greater(way.excess, all(0)) / (way.closing + root_or_nan(way.discriminant));
    return pick(lesser(way.closing, way.discriminant) > 0, time, all(FAR));
}

/** Seconds until a point that moves at `velocity` comes within `reach` of one at `offset`.
 *  0 if it is within reach and closing; FAR if it never will be. */
SS_INLINE wide time_to_contact(wide2 offset, wide2 velocity, wide reach)
{
    return contact_time(approach_of(offset, velocity, dot(offset, offset) - reach * reach));
}

/** Metres that the agent can go along a unit vector, with its radius reduced by `shrink` (m). */
SS_INLINE wide distance_to_wall(const ss_wall *wall, wide2 direction, wide shrink)
{
    wide2 way = into_frame(direction, wall->axis);
    wide reach = wall->reach - shrink;
    /* The ray enters the box grown by `reach` at a side or at a corner's circle. A circle about the
     * box's nearest point gives the right distance in both cases. */
    wide2 entry = {-signed_by(wall->place.x, way.x) - (wall->half.x + reach),
                   -signed_by(wall->place.y, way.y) - (wall->half.y + reach)};
    wide run = greater(entry.x / greater(magnitude(way.x), all(1e-9F)),
                       entry.y / greater(magnitude(way.y), all(1e-9F)));
    wide2 arrival = add(wall->place, scale(way, greater(run, all(0))));
    wide2 nearest = clamp2(arrival, opposite(wall->half), wall->half);
    return time_to_contact(sub(nearest, wall->place), way, reach);
}

/** The free distance to the first wall along a unit vector, or `limit` if that is less. */
SS_INLINE wide free_distance(const ss_view *view, wide2 direction, wide shrink, wide limit)
{
    wide run = limit;
    for (size_t i = 0; i < view->wall_count; i++) {
        const ss_wall *wall = &view->walls[i];
        wide approach = dot(wall->toward, direction);
        mask near = wall->seen & (approach > 0) & (wall->gap + shrink < limit * approach);
        if (any(near))
            run = pick(near, lesser(run, distance_to_wall(wall, direction, shrink)), run);
    }
    return run;
}

/** The unit tangent to a circle, which has the circle on its left if the radius is positive. From
 * inside the circle it leads around the centre. `run` gets the metres to the tangent point. */
SS_INLINE wide2 tangent(wide2 centre, wide radius, wide *run)
{
    *run = root(dot(centre, centre) - radius * radius);
    return unit(out_of_frame((wide2){*run, -radius}, centre));
}

/** A wall seen in its own frame, mirrored so that the agent is in the positive quadrant. */
typedef struct ss_outline {
    wide2 place;
    mask side_x, side_y; /* which sides of the grown box face the agent */
    wide2 left, right;   /* unit tangents to it */
} ss_outline;

SS_INLINE ss_outline outline_of(const ss_wall *wall, wide reach)
{
    wide2 half = wall->half;
    ss_outline outline = {.place = {magnitude(wall->place.x), magnitude(wall->place.y)}};
    outline.side_x = outline.place.x - half.x > reach;
    outline.side_y = outline.place.y - half.y > reach;
    wide2 left = sub((wide2){half.x, pick(outline.side_x, -half.y, half.y)}, outline.place);
    wide2 right = sub((wide2){pick(outline.side_y, -half.x, half.x), half.y}, outline.place);
    wide left2 = dot(left, left), right2 = dot(right, right);
    outline.left =
        scale(out_of_frame((wide2){root(left2 - reach * reach), reach}, left), 1 / left2);
    outline.right =
        scale(out_of_frame((wide2){root(right2 - reach * reach), -reach}, right), 1 / right2);
    return outline;
}

/** Mirrors a vector in the wall's frame into its outline's, or back. */
SS_INLINE wide2 mirrored(const ss_wall *wall, wide2 a)
{
    return (wide2){signed_by(a.x, wall->place.x), signed_by(a.y, wall->place.y)};
}

/** Removes from a velocity, wall by wall, the part that would reach the wall within `seconds`. */
SS_INLINE wide2 turned_from_walls(const ss_view *view, wide2 velocity, float seconds, mask where)
{
    for (size_t i = 0; i < view->wall_count; i++) {
        const ss_wall *wall = &view->walls[i];
        wide room = greater(wall->gap * (1 / seconds), -0.2F * view->speed);
        wide excess = dot(velocity, wall->toward) - room;
        mask pressing = where & wall->seen & (excess > 0);
        if (any(pressing))
            velocity = pick2(pressing, sub(velocity, scale(wall->toward, excess)), velocity);
    }
    return velocity;
}

/** The share of a velocity that keeps the agent from colliding with a wall within the step. */
SS_INLINE wide collision_free_share(const ss_view *view, wide2 velocity)
{
    const float graze = 0.4F * (float)SS_COLLISION_DEPTH;
    wide share = all(1);
    for (size_t i = 0; i < view->wall_count; i++) {
        const ss_wall *wall = &view->walls[i];
        wide room = greater(wall->gap + graze, all(1e-6F)),
             approach = dot(velocity, wall->toward) * TIME_STEP;
        mask too_far = wall->seen & (approach > room);
        if (any(too_far))
            share = pick(too_far, lesser(share, room / approach), share);
    }
    return share;
}

/** Removes from a velocity the part that would carry the agent into a wall within the step. */
SS_INLINE wide2 sliding_along_walls(const ss_view *view, wide2 velocity)
{
    /* In a doorway, turning away from one wall turns the agent toward the other, so repeat. */
    mask pressing = view->walking;
    wide share = all(1);
    for (int round = 0; round < 3 && any(pressing); round++) {
        velocity = turned_from_walls(view, velocity, TIME_STEP, pressing);
        share = collision_free_share(view, velocity);
        pressing &= share < 1;
    }
    return scale(velocity, share);
}

#endif
