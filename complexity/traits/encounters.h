/* Whom one agent meets on its unsteered walk: the part of its traits that concerns the others. */
#ifndef SS_COMPLEXITY_TRAITS_ENCOUNTERS_H
#define SS_COMPLEXITY_TRAITS_ENCOUNTERS_H

#include "complexity/traits/traits.h"

/** The agent's surroundings at four ticks. Each neighbour counts 1 when on top of it, and fades to
 *  0 at three times the distance of contact. */
typedef struct ss_throng {
    ss_quad crowding;
    ss_quad
        against;   /* likewise, but 0 for one who walks along, up to 2 for one who comes head on */
    ss_quad aside; /* likewise, but positive on the left and negative on the right */
    ss_quad ahead; /* likewise, but positive in front and negative behind */
} ss_throng;

/** The work on one scenario. The owner frees `throng` and `passes`. */
typedef struct ss_survey {
    const ss_timetable *timetable;
    float heeds[SS_CAUSE_COUNT]; /* 1 for a cause that counts, else 0 */
    ss_throng *throng;           /* [most_steps / 4 + 1]: of the agent last surveyed */
    struct ss_pass *passes;      /* starts as NULL */
    size_t pass_count, pass_capacity;
} ss_survey;

/** Appends a row for each of a walking agent's encounters, and fills in its traits from
 *  SS_T_ONCOMING to SS_T_CRAMPED. False if memory ran out. */
bool ss_encounters_find(ss_survey *survey, size_t agent, ss_items *rows,
                        float traits[SS_TRAIT_COUNT]);

/** How a walk bends between two ticks, and the three pairs after: about radians to the left. */
static inline ss_quad ss_bend(const ss_survey *survey, const ss_walk *walk, ptrdiff_t from,
                              ptrdiff_t to)
{
    return survey->heeds[SS_CAUSE_BENDS] *
           ss_quad_cross(ss_walk_facing(walk, from), ss_walk_facing(walk, to));
}

/** From 1 for no distance (in diameters), falling toward 0. */
static inline ss_quad ss_nearness(ss_quad distance)
{
    return 3 / (3 + distance);
}

/** Appends those of four rows whose first number is above 0. False if memory ran out. */
bool ss_items_add(ss_items *items, const ss_quad *rows, size_t width);

#endif
