/* Making new scenarios of a category by mutating and combining the members of a pool. */
#ifndef SS_GEN_SEARCH_VARY_H
#define SS_GEN_SEARCH_VARY_H

#include "gen/search/pool.h"

/** The variation operators. The first five change a few parts (gen/sample/random_log.h) of one
 *  member. */
typedef enum ss_variation {
    SS_VARY_REDRAW_ONE, /* one of a part's numbers */
    SS_VARY_REDRAW_ALL,
    SS_VARY_SHORT_STEP,
    SS_VARY_LONG_STEP,
    /* Moves one number just enough to give a distinct scenario. This most often keeps a failure. */
    SS_VARY_LEAST_STEP,
    /* Takes each part from the member or from another of its lineage. Changes that each kept a
     * failure often keep it when combined. */
    SS_VARY_CROSS,
    /* Takes each part from any member. If runs are so chaotic that no change keeps a failure, this
     * still finds what makes failure likely, such as a narrow passage. */
    SS_VARY_BLEND,
    SS_VARIATIONS
} ss_variation;

/** The recent tries and successes of each variation. Starts as {0}. */
typedef struct ss_variation_record {
    double tries[SS_VARIATIONS], successes[SS_VARIATIONS];
} ss_variation_record;

/** Sets the scenario, random log, variation and lineage of a candidate that has only its number.
 *  The scenario stays NULL if every try broke a rule or duplicated a member of its lineage. The
 *  variation is chosen by its record. Threads may share the pool. */
ss_status ss_vary(const ss_category *category, const ss_pool *pool,
                  const ss_variation_record *record, ss_pcg *pcg, ss_candidate *made,
                  ss_error *err);

/* Call the first before the pool admits a round's candidates, and the second after. A success is a
 * candidate that enters the harder half of the pool. */
void ss_variation_record_tries(ss_variation_record *record, const ss_candidate *round,
                               size_t count);
void ss_variation_record_successes(ss_variation_record *record, const ss_pool *pool,
                                   size_t first_number);

#endif
