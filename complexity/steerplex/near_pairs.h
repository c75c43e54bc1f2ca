/* Counting pairs of interactions that are near in space and time, batch by batch. */
#ifndef SS_COMPLEXITY_STEERPLEX_NEAR_PAIRS_H
#define SS_COMPLEXITY_STEERPLEX_NEAR_PAIRS_H

#include "complexity/interactions/interactions.h"

typedef struct ss_event {
    double at[3]; /* x and y in m, time in s */
} ss_event;

/** Starts as {0}; the owner frees `events`. */
typedef struct ss_near_pairs {
    uint64_t pairs;   /* unordered, so far */
    ss_event *events; /* those that a later batch could be near */
    size_t count, capacity;
} ss_near_pairs;

/** Counts the pairs within a batch, and between it and earlier ones. No later batch may have an
 *  interaction before `earliest` (s). Large batches use threads. False if memory ran out. */
bool ss_near_pairs_add(ss_near_pairs *counter, const ss_interactions *batch, bool reference_only,
                       double earliest);

#endif
