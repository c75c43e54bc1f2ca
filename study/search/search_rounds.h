/* The search itself (docs/search.md): rounds of varying scenarios and simulating them. */
#ifndef SS_STUDY_SEARCH_SEARCH_ROUNDS_H
#define SS_STUDY_SEARCH_SEARCH_ROUNDS_H

#include "gen/search/pool.h"
#include "sim/algorithm.h"

enum {
    SS_SEARCH_BATCH = 125, /* the fewest scenarios in a call of the simulator */
    SS_MAX_BUDGET = 100000000,
    SS_MAX_KEEP = 100000
};

/** Everything that the result of a search depends on. */
typedef struct ss_search_rounds_plan {
    const ss_category *category;
    /* The search looks for scenarios in which the first `target_count` do badly and the rest do
     * well. */
    ss_algorithm *const *algorithms;
    size_t algorithm_count, target_count;
    uint64_t seed;
    uint64_t budget; /* simulations: a scenario takes one for each algorithm */
    uint64_t keep;
} ss_search_rounds_plan;

typedef struct ss_outcome_sums {
    double quality, solved, collisions, clean;
} ss_outcome_sums;

void ss_outcome_sums_add(ss_outcome_sums *sums, const ss_outcome *outcome);

typedef struct ss_search_rounds {
    ss_pool pool; /* each scenario's index is its place here */
    uint64_t simulations;
    /* The random scenarios that the search began with. */
    size_t sample_count;
    ss_outcome_sums *sample_sums; /* for each algorithm */
    double sample_threshold;      /* the failure threshold of their `ease` values */
} ss_search_rounds;

/** SS_EUSAGE if the budget or the number to keep is out of range. */
ss_status ss_search_rounds_check(const ss_search_rounds_plan *plan, ss_error *err);

/** Free the result even after a failure. */
ss_status ss_search_rounds_run(const ss_search_rounds_plan *plan, int threads,
                               const ss_observer *observer, ss_search_rounds *result,
                               ss_error *err);
void ss_search_rounds_free(ss_search_rounds *result);

#endif
