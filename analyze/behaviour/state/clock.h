/* Resampling frames of any rate to evenly spaced ticks. Each agent that is present has a lane,
 * which is its index in every row of values. */
#ifndef SS_ANALYZE_BEHAVIOUR_STATE_CLOCK_H
#define SS_ANALYZE_BEHAVIOUR_STATE_CLOCK_H

#include "analyze/behaviour/language/program.h"
#include "core/motion/trajectory.h"

#define SS_LONGEST_BRIDGE 60.0 /* s: the most that `longest_gap` may be */

/* A pose has the values of ss_input up to the goal, and then the level. */
enum { SS_POSE_HEIGHT = SS_INPUT_GOAL_Y + 1, SS_POSE_FLOOR, SS_POSE_VALUES };

/** The period for which one agent occupies a lane. */
typedef struct ss_stay {
    int64_t id;
    double rule_id; /* the id as rules read it; no two agents in lanes have the same */
    size_t person;  /* SIZE_MAX in a free lane */
    double radius;
    int64_t first, last;         /* ticks; `last` is the latest that is known so far */
    double time;                 /* s after the origin, of the latest sample */
    double pose[SS_POSE_VALUES]; /* in that sample, by ss_input */
} ss_stay;

typedef struct ss_clock {
    double tick;        /* s */
    double longest_gap; /* s: an agent that has no sample for longer has left */
    /** Called on each tick, with `now`, `present` and the poses set for that tick. */
    ss_status (*on_tick)(void *context, ss_error *err);
    void *context;

    int64_t now;   /* ticks since the origin */
    double origin; /* s: the time of the first frame */
    ss_stay *stays;
    size_t lane_count, stay_capacity;
    bool *present; /* for each lane; a lane is empty for at least a tick between two agents */
    size_t present_capacity;
    bool has_levels;  /* some sample so far had one */
    bool anyone_left; /* since the last tick */

    double latest; /* s after the origin, of the last frame */
    double *poses; /* [depth][SS_POSE_VALUES][stride]: a ring buffer of ticks */
    size_t depth, stride;
    uint32_t *lane_of, *free_lanes; /* lane_of[person] is stale once the person has left */
    size_t person_count, person_capacity, free_count, free_capacity;
} ss_clock;

/** Takes the next frame, and calls on_tick for the ticks that no later frame can change. An empty
 *  frame marks the end. Before the first call, set the first four members and zero the rest. */
ss_status ss_clock_feed(ss_clock *clock, const ss_frame *frame, ss_error *err);
void ss_clock_free(ss_clock *clock);

/** Returns the row of one pose value at a tick, which must be `now` or the one before. */
static inline double *ss_clock_row(const ss_clock *clock, int64_t tick, size_t input)
{
    size_t place = (size_t)tick & (clock->depth - 1);
    return clock->poses + (place * SS_POSE_VALUES + input) * clock->stride;
}

static inline ss_vec2 ss_clock_position(const ss_clock *clock, int64_t tick, size_t lane)
{
    return (ss_vec2){ss_clock_row(clock, tick, SS_INPUT_X)[lane],
                     ss_clock_row(clock, tick, SS_INPUT_Y)[lane]};
}

static inline ss_level ss_clock_level(const ss_clock *clock, size_t lane)
{
    return (ss_level){(float)ss_clock_row(clock, clock->now, SS_POSE_HEIGHT)[lane],
                      (uint32_t)ss_clock_row(clock, clock->now, SS_POSE_FLOOR)[lane]};
}

/** Whether two agents that are present are on levels that meet. */
static inline bool ss_clock_can_meet(const ss_clock *clock, size_t lane, size_t other)
{
    return !clock->has_levels ||
           ss_levels_meet(ss_clock_level(clock, lane), ss_clock_level(clock, other));
}

#endif
