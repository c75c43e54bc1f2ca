/* What counts as a collision, for the simulator, the scorer, the behaviour rules and the generator.
 *
 * Two discs, or a disc and an obstacle, collide while they overlap by more than SS_COLLISION_DEPTH.
 * One unbroken contact is one collision. The test has a form for a depth and a form for a distance.
 * They can round differently, so a caller must not change from one to the other. */
#ifndef SS_CORE_MOTION_COLLISION_H
#define SS_CORE_MOTION_COLLISION_H

#include <stdbool.h>

#define SS_COLLISION_DEPTH 0.001 /* m */

static inline bool ss_is_collision(double depth)
{
    return depth > SS_COLLISION_DEPTH;
}

/** The distance under which there is a collision, given the sum of the radii. */
static inline double ss_collision_distance(double radii)
{
    return radii - SS_COLLISION_DEPTH;
}

/** Whether a collision begins in this frame. `before` is the distance a frame ago, or INFINITY if
 *  one of the two was not there. `limit` is from ss_collision_distance. */
static inline bool ss_collision_begins(double now, double before, double limit)
{
    return now < limit && before >= limit;
}

#endif
