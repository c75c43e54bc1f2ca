/* Each agent's position at each tick of a common clock if nobody steered, and its clearance from
 * obstacles there. */
#ifndef SS_COMPLEXITY_TRAITS_TIMETABLE_H
#define SS_COMPLEXITY_TRAITS_TIMETABLE_H

#include "complexity/traits/quad.h"
#include "core/scenario/scenario.h"

/** A walk's arrays may be read so many ticks before its first and after its last. */
enum { SS_TICKS_BEFORE = 3, SS_TICKS_AFTER = 8 };

/** In diameters: a wall farther away than this is ignored. */
#define SS_OPEN_CLEARANCE 1.5F

typedef struct ss_walk {
    ss_vec2 start;
    float *x, *y;               /* m from the start */
    float *facing_x, *facing_y; /* of unit length, but shorter where the path doubles back */
    /* Tightness on each side: 1 against a wall, falling to 0 at a clearance of 1.5 diameters. */
    float *left, *right, *ahead;
    /* A lane is a stretch in which two agents of this size cannot pass. These are the diameters
     * from here to its ends, and 0 outside one. It may reach back beyond the start. */
    float *lane_behind, *lane_ahead;
    float *dead_end; /* 1 if the lane is closed behind the agent, else 0 */
    ptrdiff_t steps; /* ticks until it arrives; 0 if it has no path or starts at its goal */
    float end;       /* the same, not rounded up */
    float stride;    /* mean diameters walked per tick */
    float fastest;   /* greatest distance (m) walked per tick */
    float tie_break; /* ss_tie_break of the agent */
    float diameter;  /* m */
} ss_walk;

typedef struct ss_timetable {
    ss_walk *walks; /* one for each agent */
    size_t count;
    ptrdiff_t most_steps; /* of any walk */
    float latest_end;     /* likewise */
    float *memory;
} ss_timetable;

/** Makes the timetable of a planned scenario. A tick is the time in which the average agent walks
 *  one radius, or longer if the walks would otherwise have over four million ticks. */
ss_status ss_timetable_make(const ss_scenario *scenario, ss_timetable *timetable, ss_error *err);
void ss_timetable_free(ss_timetable *timetable);

/** The diameters of clearance on both sides together, from their tightness. */
static inline ss_quad ss_spare_width(ss_quad left, ss_quad right)
{
    return SS_OPEN_CLEARANCE * (2 - left - right);
}

/* These return values for the four ticks from `tick` on. */

static inline ss_quad2 ss_walk_place(const ss_walk *walk, ptrdiff_t tick)
{
    return (ss_quad2){ss_quad_at(walk->x + tick), ss_quad_at(walk->y + tick)};
}

static inline ss_quad2 ss_walk_facing(const ss_walk *walk, ptrdiff_t tick)
{
    return (ss_quad2){ss_quad_at(walk->facing_x + tick), ss_quad_at(walk->facing_y + tick)};
}

/** For each tick, the share of the following step that lies before `end`. */
static inline ss_quad ss_steps_before(float end, ptrdiff_t tick)
{
    return ss_quad_clamp(end - (float)tick - SS_QUAD_LANES, 0, 1);
}

#endif
