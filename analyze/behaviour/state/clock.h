/* Resampling frames of any rate to evenly spaced ticks. Each agent that is present has a lane,
 * which is its index in every row of values. */
#ifndef SS_ANALYZE_BEHAVIOUR_STATE_CLOCK_H
#define SS_ANALYZE_BEHAVIOUR_STATE_CLOCK_H

#include "analyze/behaviour/language/program.h"
#include "core/motion/trajectory.h"

#define SS_LONGEST_ABSENCE 1.0 /* s: an agent missing from the frames for longer has left */
#define SS_LONGEST_STEP 10.0   /* s: after a longer gap between frames, all agents start afresh */

enum { SS_POSE_VALUES = SS_INPUT_GOAL_Y + 1 };

/** The period for which one agent occupies a lane. */
typedef struct ss_stay {
    int64_t id;
    size_t person; /* SIZE_MAX in a free lane */
    double radius;
    int64_t first, last;         /* ticks; `last` is the latest that is known so far */
    double time;                 /* s after the origin, of the latest sample */
    double pose[SS_POSE_VALUES]; /* in that sample, by ss_input */
} ss_stay;

typedef struct ss_clock {
    double tick; /* s */
    /** Called on each tick, with `now`, `present` and the poses set for that tick. */
    ss_status (*on_tick)(void *context, ss_error *err);
    void *context;

    int64_t now;   /* ticks since the origin */
    double origin; /* s: the time of the first frame */
    ss_stay *stays;
    size_t lane_count, stay_capacity;
    bool *present; /* for each lane; a lane is empty for at least a tick between two agents */
    size_t present_capacity;
    bool anyone_left; /* since the last tick */

    double latest; /* s after the origin, of the last frame */
    double *poses; /* [depth][SS_POSE_VALUES][stride]: a ring buffer of ticks */
    size_t depth, stride;
    uint32_t *lane_of, *free_lanes; /* lane_of[person] is stale once the person has left */
    size_t person_count, person_capacity, free_count, free_capacity;
} ss_clock;

/** Takes the next frame, and calls on_tick for the ticks that no later frame can change. An empty
 *  frame marks the end. Before the first call, set the first three members and zero the rest. */
ss_status ss_clock_feed(ss_clock *clock, const ss_frame *frame, ss_error *err);
void ss_clock_free(ss_clock *clock);

/** Returns the row of one pose value at a tick, which must be `now` or the one before. */
static inline double *ss_clock_row(const ss_clock *clock, int64_t tick, ss_input input)
{
    size_t place = (size_t)tick & (clock->depth - 1);
    return clock->poses + (place * SS_POSE_VALUES + input) * clock->stride;
}

static inline ss_vec2 ss_clock_position(const ss_clock *clock, int64_t tick, size_t lane)
{
    return (ss_vec2){ss_clock_row(clock, tick, SS_INPUT_X)[lane],
                     ss_clock_row(clock, tick, SS_INPUT_Y)[lane]};
}

#endif
