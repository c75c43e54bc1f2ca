/* Choosing the scenarios of a hard set (docs/hard-set.md), in rounds: make candidates, give each a
 * trial, and find witnesses for the hard ones. */
#ifndef SS_STUDY_CURATE_CHOOSE_H
#define SS_STUDY_CURATE_CHOOSE_H

#include "core/text/name_list.h"
#include "sim/algorithm.h"
#include "study/curate/stratum.h"

/** All that the choice depends on. */
typedef struct ss_choice_plan {
    const ss_category *const *recipes;
    size_t recipe_count;
    const ss_algorithm_list *algorithms;
    uint64_t seed;
    size_t size; /* of the whole set */
} ss_choice_plan;

/** Starts as {0}. The set is what the strata have kept. */
typedef struct ss_hard_choice {
    ss_name *names; /* of the plan's categories */
    size_t category_count;
    ss_stratum *strata; /* by category, then by agent count */
    size_t stratum_count;
    size_t kept; /* under the plan's size if too few were found */
} ss_hard_choice;

/** The choice is the same on any number of threads. Free it whether or not this fails. */
ss_status ss_hard_choose(const ss_choice_plan *plan, int threads, const ss_observer *observer,
                         ss_hard_choice *choice, ss_error *err);
void ss_hard_choice_free(ss_hard_choice *choice);

/** The sum over a category's strata, or over all of them for SIZE_MAX. */
ss_stratum_counts ss_hard_choice_counts(const ss_hard_choice *choice, size_t category);

#endif
