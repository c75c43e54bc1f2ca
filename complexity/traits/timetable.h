/* Where each agent would be at each tick of a common clock if nobody steered, and the room that the
 * obstacles leave it there. */
#ifndef SS_COMPLEXITY_TRAITS_TIMETABLE_H
#define SS_COMPLEXITY_TRAITS_TIMETABLE_H

#include "complexity/traits/quad.h"
#include "core/scenario/scenario.h"

/** A walk's arrays may be read so many ticks before its first and after its last. */
enum { SS_TICKS_BEFORE = 3, SS_TICKS_AFTER = 8 };

typedef struct ss_walk {
    ss_vec2 start;
    float *x, *y;               /* m from the start */
    float *facing_x, *facing_y; /* of unit length, but shorter where the path doubles back */
    /* Tightness: from 1 against a wall to 0 with one and a half diameters of room. */
    float *left, *right, *ahead;
    ptrdiff_t
        steps;     /* from tick to tick until it arrives; 0 with no path, or if it starts arrived */
    float end;     /* the same, not rounded up */
    float stride;  /* its mean diameters a tick */
    float fastest; /* m a tick at most */
    float diameter; /* m */
} ss_walk;

typedef struct ss_timetable {
    ss_walk *walks; /* one for each agent */
    size_t count;
    ptrdiff_t most_steps; /* of any walk */
    float *memory;
} ss_timetable;

/** Of a planned scenario. A tick is the time in which the average agent walks one radius, or longer
 *  if that would make millions. */
ss_status ss_timetable_make(const ss_scenario *scenario, ss_timetable *timetable, ss_error *err);
void ss_timetable_free(ss_timetable *timetable);

/* These are of the four ticks from `tick` on. */

static inline ss_quad2 ss_walk_place(const ss_walk *walk, ptrdiff_t tick)
{
    return (ss_quad2){ss_quad_at(walk->x + tick), ss_quad_at(walk->y + tick)};
}

static inline ss_quad2 ss_walk_facing(const ss_walk *walk, ptrdiff_t tick)
{
    return (ss_quad2){ss_quad_at(walk->facing_x + tick), ss_quad_at(walk->facing_y + tick)};
}

/** The share of the step after each that comes before `end`. */
static inline ss_quad ss_steps_before(float end, ptrdiff_t tick)
{
    return ss_quad_clamp(end - (float)tick - SS_QUAD_LANES, 0, 1);
}

#endif
