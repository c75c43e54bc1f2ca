/* The pool of a search: the hardest scenarios found so far, without near-duplicates. */
#ifndef SS_GEN_SEARCH_POOL_H
#define SS_GEN_SEARCH_POOL_H

#include "core/motion/outcome.h"
#include "gen/sample/random_log.h"

/** Starts as {0} and owns what it points to. */
typedef struct ss_candidate {
    ss_scenario *scenario;
    ss_random_log log;
    ss_outcome *outcomes;  /* one for each algorithm */
    double ease;           /* the objective, which the search minimises */
    size_t number;         /* in the order of simulation */
    size_t lineage;        /* the number of the random or blended scenario that it descends from */
    uint32_t lineage_rank; /* how many members of its lineage are harder */
    bool has_full_lineage; /* the lineage is at its limit, all in the pool's harder half */
    uint8_t variation;     /* the ss_variation that made it */
} ss_candidate;

void ss_candidate_free(ss_candidate *candidate);

enum { SS_LINEAGES = 25 }; /* a lineage may fill 1/25 of the pool, rounded up */

/** Starts as {.room = ...}. */
typedef struct ss_pool {
    size_t room;
    ss_candidate *members; /* the hardest first; no two are alike */
    size_t count;
    size_t lineages; /* among the members */
} ss_pool;

/** Merges one or more candidates into the pool. Their numbers must exceed all earlier ones. It
 *  takes ownership of them, even when it fails, and sets them to {0}. */
ss_status ss_pool_admit(ss_pool *pool, ss_candidate *candidates, size_t count, ss_error *err);

/** Picks a random member of a non-empty pool. Harder members are more likely. */
const ss_candidate *ss_pool_pick(const ss_pool *pool, ss_pcg *pcg);

/** Sorts the members into their final order and sets their indices: the hardest of each lineage,
 *  then the second of each, and so on. The first few are thus both hard and varied. */
void ss_pool_finish(ss_pool *pool);

void ss_pool_free(ss_pool *pool);

#endif
