/* A witness is a run that proves a scenario solvable. This checks one by geometry alone. */
#ifndef SS_CORE_MOTION_WITNESS_H
#define SS_CORE_MOTION_WITNESS_H

#include "core/motion/outcome.h"

#define SS_WITNESS_SPEED_FACTOR 1.2 /* times the desired speed toward the current goal */
#define SS_WITNESS_ACCELERATION 4.0 /* m/s^2 */

/** Agent i owns positions offset[i] to offset[i + 1] - 1: one a step, from its start to its
 *  arrival. Starts as {0} and owns both arrays. */
typedef struct ss_witness {
    size_t agent_count;
    size_t *offset; /* [agent_count + 1] */
    ss_vec2 *position;
} ss_witness;

void ss_witness_free(ss_witness *witness);

typedef enum ss_witness_rule {
    SS_WITNESS_VALID,
    SS_WITNESS_AGENT_COUNT,
    SS_WITNESS_WRONG_START, /* also an agent with no positions */
    SS_WITNESS_TOO_FAST,    /* also a position that is not finite */
    SS_WITNESS_TOO_ABRUPT,
    SS_WITNESS_HITS_OBSTACLE,
    SS_WITNESS_HITS_AGENT,
    SS_WITNESS_MISSES_GOAL,
    SS_WITNESS_LATE,
    SS_WITNESS_WALKS_ON /* it has positions after its arrival */
} ss_witness_rule;

typedef struct ss_witness_fault {
    ss_witness_rule rule;
    size_t agent;
    size_t other;        /* the agent or obstacle that it hits, or the goal that it misses */
    double time;         /* s, at the end of the step */
    double value, limit; /* what was measured and what is allowed, in m, s, m/s or m/s^2 */
} ss_witness_fault;

/** Seconds in which every agent of a planned scenario must arrive: 2/3 of the time limit. */
double ss_witness_deadline(const ss_scenario *scenario);

/** Returns the first broken rule that it finds, or SS_WITNESS_VALID. Agents move in straight lines
 *  between frames. The scenario must be planned, and no offset may lie past the end of `position`.
 *  Takes time in proportion to the positions times the agents. */
ss_witness_fault ss_witness_check(const ss_scenario *scenario, const ss_witness *witness);

/** Writes a sentence such as "agent 2 overlaps agent 5 by 0.013 m at 4.35 s". */
void ss_witness_describe(const ss_witness_fault *fault, char *text, size_t size);

#endif
