/* When discs that move in straight lines overlap each other or an obstacle. */
#ifndef SS_ANALYZE_METRICS_SWEEP_H
#define SS_ANALYZE_METRICS_SWEEP_H

#include "core/motion/trajectory.h"

/** A straight walk at a steady speed, on one floor. It may last no time. */
typedef struct ss_leg {
    double start, end; /* s */
    ss_vec2 from, to;
    float heights[2]; /* m, at the start and the end */
    uint32_t floor;
} ss_leg;

/** A time during which a centre is too close to something. */
typedef struct ss_close_span {
    double start, end; /* s */
    double least;      /* m: the least distance */
} ss_close_span;

/** Starts as {0}; free `items`. */
typedef struct ss_close_spans {
    ss_close_span *items;
    size_t count, capacity;
} ss_close_spans;

/** The position at a time, which is exact at the leg's ends and is not taken beyond them. */
ss_vec2 ss_leg_position(const ss_leg *leg, double time);

/** Finds when the centres on two legs are less than `limit` metres apart, on levels that meet.
 *  Returns false if they never are. */
bool ss_legs_come_close(const ss_leg *a, const ss_leg *b, double limit, ss_close_span *span);

/** Replaces `spans` with the times, in order, at which the centre is in an obstacle or less than
 *  `limit` metres from it. Returns false if memory ran out. */
bool ss_leg_near_obstacle(const ss_leg *leg, const ss_map *map, size_t obstacle, double limit,
                          ss_close_spans *spans);

#endif
