/* Deciding who goes first. Agents are scheduled one at a time, each around those before it, and the
 * order is changed until all of them arrive in time. */
#ifndef SS_PLAN_PRIORITIES_H
#define SS_PLAN_PRIORITIES_H

#include "plan/schedule.h"

typedef struct ss_priorities ss_priorities;

/** `spacing` is the width of the roadmaps' cells, in radii. Returns NULL if the roadmaps would be
 *  too large, or if memory ran out, which the problem then records. */
ss_priorities *ss_priorities_create(ss_problem *problem, double spacing);
void ss_priorities_free(ss_priorities *priorities); /* accepts NULL */

typedef struct ss_priority_options {
    double narrow, wide;   /* see ss_traffic */
    bool shuffled;         /* it begins with a random order, and not with the shortest walk first */
    bool is_gentle;        /* see ss_interval_query */
    uint64_t work_to_find; /* after this much work it gives up */
    uint64_t work_to_improve; /* after this much it keeps the best order so far */
} ss_priority_options;

/** Returns a schedule for each agent, valid until the next call, or NULL if it found none. */
const ss_schedule *ss_priorities_solve(ss_priorities *priorities,
                                       const ss_priority_options *options);

#endif
