/* Finding the scenarios that two studies both have. */
#ifndef SS_STUDY_COMPARE_PAIRING_H
#define SS_STUDY_COMPARE_PAIRING_H

#include "io/study/file.h"

typedef struct ss_pair {
    int64_t index;
    size_t rows[2]; /* in each study */
} ss_pair;

/** Starts as {0}. Free `items`. */
typedef struct ss_scenario_pairs {
    ss_pair *items;
    size_t count;
} ss_scenario_pairs;

/** Pairs a category's rows by index, keeping those of the first study for which `wanted` is set
 *  (NULL: all). The studies may be one. Fails if two scenarios of one name are not the same. */
ss_status ss_pair_scenarios(ss_study *const studies[2], const char *category, const bool *wanted,
                            ss_scenario_pairs *pairs, ss_error *err);

#endif
