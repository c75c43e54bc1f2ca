/* Where an agent is planned to be at each tick, and when that leaves a place free for another. */
#ifndef SS_PLAN_SCHEDULE_H
#define SS_PLAN_SCHEDULE_H

#include "plan/problem.h"

typedef struct ss_schedule_tick {
    ss_vec2 point;
    struct {
        float x, y; /* the direction away from the wall */
        float room; /* m that the agent can move toward it */
    } walls[2];     /* the nearest, and the nearest on another side */
} ss_schedule_tick;

/** Starts as {0}. The agent is gone after its last tick. */
typedef struct ss_schedule {
    double radius; /* m */
    ss_schedule_tick *ticks;
    size_t count, capacity;
    ss_box *bounds; /* of each few ticks */
    size_t bounds_capacity;
} ss_schedule;

void ss_schedule_add(ss_problem *problem, ss_schedule *schedule, ss_vec2 point);

/** Call it after the last ss_schedule_add, and before ss_blocked_times_find. */
void ss_schedule_finish(ss_problem *problem, ss_schedule *schedule);
void ss_schedule_free(ss_schedule *schedule);

/** The agents that a search must avoid. */
typedef struct ss_traffic {
    const ss_schedule *schedules[SS_MAX_JOINT_AGENTS];
    size_t count;
    /* Both of these are shares of the sum of two radii. An agent keeps `wide` from the others. It
     * may come as near as `narrow` to one that has room to step aside, which the optimiser then
     * makes it do. Without this, an agent that goes first would block a passage wide enough for
     * two by walking down its middle. */
    double narrow, wide;
} ss_traffic;

typedef struct ss_tick_range {
    uint32_t first, end;
} ss_tick_range;

/** Starts as {0} and may be reused. The ranges are sorted by their first tick, and may overlap. */
typedef struct ss_blocked_times {
    ss_tick_range *ranges;
    size_t count, capacity;
} ss_blocked_times;

/** Finds the ticks at which a disc cannot stand at `point`. */
void ss_blocked_times_find(ss_problem *problem, const ss_traffic *traffic, ss_vec2 point,
                           double radius, ss_blocked_times *blocked);

#endif
