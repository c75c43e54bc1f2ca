/* The results of a comparison, and its tables. */
#ifndef SS_STUDY_COMPARE_TABLES_H
#define SS_STUDY_COMPARE_TABLES_H

#include "analyze/sets/paired.h"
#include "study/compare/pairing.h"
#include "study/stored/category_results.h"

/** One pair of algorithms in one category. */
typedef struct ss_algorithm_pair {
    const char *category, *algorithms[2];
    size_t pairing; /* the same in every category for the same two algorithms */
    const ss_scenario_pairs *pairs;
    double *values[SS_MEASURE_COUNT][2]; /* [pairs] */
    ss_paired tests[SS_MEASURE_COUNT];
    double corrected[SS_MEASURE_COUNT]; /* p after Holm's correction; NAN if not tested */
} ss_algorithm_pair;

typedef struct ss_algorithm_pairs {
    ss_algorithm_pair *items;
    size_t count, capacity, pairing_count;
    bool tested[SS_MEASURE_COUNT];
    bool mixes_protocols; /* then no sentence says which side is better */
} ss_algorithm_pairs;

/** Fills a table that has no columns yet, and returns in how many tests B is worse. The title sums
 *  up the verdicts. Aligned text leaves out the means, to fit in 100 columns. */
size_t ss_algorithm_pairs_tabulate(const ss_algorithm_pairs *comparisons, double margin,
                                   ss_table *table);

/** Makes a table of the means that the finished table of tests leaves out of aligned text. */
ss_status ss_comparison_means(const ss_table *tests, ss_table **means, ss_error *err);

/** Fills a table that has no columns yet with the `most` scenarios in which B loses most. */
ss_status ss_algorithm_pairs_list_worst(const ss_algorithm_pairs *comparisons, size_t most,
                                        ss_table *table, ss_error *err);

#endif
