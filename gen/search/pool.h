/* The hardest scenarios that a search has met so far, kept apart from one another. */
#ifndef SS_GEN_SEARCH_POOL_H
#define SS_GEN_SEARCH_POOL_H

#include "core/motion/outcome.h"
#include "gen/sample/random_log.h"

/** Starts as {0} and owns what it points to. */
typedef struct ss_candidate {
    ss_scenario *scenario;
    ss_random_log tape;
    ss_outcome *outcomes;  /* one for each algorithm */
    double ease;           /* what the search lowers */
    size_t number;         /* in the order of simulation */
    size_t lineage;        /* the number of the random or blended scenario that it descends from */
    uint32_t harder_kin;   /* members of its lineage that go before it */
    bool has_full_lineage; /* all its places are taken, in the harder half of the pool */
    uint8_t way;           /* in which it was varied (gen/search/vary.h) */
} ss_candidate;

void ss_candidate_free(ss_candidate *candidate);

enum { SS_LINEAGES = 25 }; /* a lineage may hold one in so many of the pool's places, rounded up */

/** Starts as {.room = ...}. */
typedef struct ss_pool {
    size_t room;
    ss_candidate *members; /* the hardest first; no two are alike */
    size_t count;
    size_t lineages; /* among the members */
} ss_pool;

/** Offers one candidate or more, whose numbers are above all earlier ones. It takes them over,
 *  even when it fails, and leaves them {0}. */
ss_status ss_pool_admit(ss_pool *pool, ss_candidate *candidates, size_t count, ss_error *err);

/** A member of a pool that has some, to be varied; the harder, the likelier. */
const ss_candidate *ss_pool_pick(const ss_pool *pool, ss_pcg *chance);

/** Puts the members in their last order, which becomes their indices: the hardest of each lineage,
 *  then the second of each, and so on. Any first few are thus both hard and varied. */
void ss_pool_finish(ss_pool *pool);

void ss_pool_free(ss_pool *pool);

#endif
