/* Making new scenarios from those of a pool, inside their category. */
#ifndef SS_GEN_SEARCH_VARY_H
#define SS_GEN_SEARCH_VARY_H

#include "gen/search/pool.h"

/** The first five change a few pieces (gen/sample/random_log.h) of one member. */
typedef enum ss_way {
    SS_WAY_REDRAW_ONE, /* one of a piece's numbers */
    SS_WAY_REDRAW_ALL,
    SS_WAY_SHORT_STEP,
    SS_WAY_LONG_STEP,
    /* One number, just far enough to give a distinct scenario: the likeliest to keep a failure. */
    SS_WAY_LEAST_STEP,
    /* Each piece from the member or from one of its kin: changes that each kept a failure often
     * keep it together. */
    SS_WAY_CROSS,
    /* Each piece from any member. Where a run is so chaotic that no change keeps its failure,
     * this still learns what makes failure likely, such as a narrow passage. */
    SS_WAY_BLEND,
    SS_WAYS
} ss_way;

/** How each way has done lately. Starts as {0}. */
typedef struct ss_way_record {
    double tries[SS_WAYS], successes[SS_WAYS];
} ss_way_record;

/** Sets the scenario, tape, way and lineage of a candidate that has only its number. The scenario
 *  stays NULL if some tries gave none that keeps the rules and is not alike to its kin in the pool.
 *  Ways are chosen by their record. Threads may share the pool. */
ss_status ss_vary(const ss_category *category, const ss_pool *pool, const ss_way_record *record,
                  ss_pcg *chance, ss_candidate *made, ss_error *err);

/* A round is noted in two steps, before and after the pool admits its candidates. A success is a
 * place in the pool's harder half. */
void ss_way_record_tries(ss_way_record *record, const ss_candidate *round, size_t count);
void ss_way_record_successes(ss_way_record *record, const ss_pool *pool, size_t first_number);

#endif
