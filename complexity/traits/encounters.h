/* An agent's encounters: the other agents that it would pass closely if nobody steered. */
#ifndef SS_COMPLEXITY_TRAITS_ENCOUNTERS_H
#define SS_COMPLEXITY_TRAITS_ENCOUNTERS_H

#include "complexity/traits/traits.h"

/** Weighted sums over an agent's neighbours at four ticks. A neighbour's weight falls from 1 at
 *  distance 0 to 0 at three times the contact distance. `crowding` is the sum of the weights. */
typedef struct ss_neighbourhood {
    ss_quad crowding;
    ss_quad against; /* each times 0 (same direction) to 2 (head on) */
    ss_quad aside;   /* each times its offset to the left */
    ss_quad ahead;   /* each times its offset ahead */
} ss_neighbourhood;

/** Working state for finding a scenario's traits. The owner frees `neighbourhood` and `passes`. */
typedef struct ss_trait_job {
    const ss_timetable *timetable;
    float enabled[SS_CAUSE_COUNT];   /* 1 for a cause that counts, else 0 */
    ss_neighbourhood *neighbourhood; /* [most_steps / 4 + 1]: of the current agent */
    struct ss_pass *passes;          /* starts as NULL */
    size_t pass_count, pass_capacity;
} ss_trait_job;

/** Appends a row for each of a walking agent's encounters, and fills in its traits from
 *  SS_T_ONCOMING to SS_T_CRAMPED, and SS_T_RETREAT. False if memory ran out. */
bool ss_encounters_find(ss_trait_job *job, size_t agent, ss_items *rows,
                        float traits[SS_TRAIT_COUNT]);

/** The sine of a walk's left turn between two ticks, for this pair and the next three. */
static inline ss_quad ss_bend(const ss_trait_job *job, const ss_walk *walk, ptrdiff_t from,
                              ptrdiff_t to)
{
    return job->enabled[SS_CAUSE_BENDS] *
           ss_quad_cross(ss_walk_facing(walk, from), ss_walk_facing(walk, to));
}

/** Maps a distance in diameters to a value that is 1 at distance 0 and falls toward 0. */
static inline ss_quad ss_nearness(ss_quad distance)
{
    return 3 / (3 + distance);
}

/** Maps diameters along a lane to a value that is 0 without one and rises toward 1. */
static inline ss_quad ss_lane_trait(const ss_trait_job *job, ss_quad length)
{
    return job->enabled[SS_CAUSE_WALLS] * length / (5 + length);
}

/** Appends each of four rows, one per lane, whose weight is above 0. False if memory ran out. */
bool ss_items_add(ss_items *items, const ss_quad *rows, size_t width);

#endif
