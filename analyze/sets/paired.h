/* Comparing two algorithms on the same scenarios (docs/statistics.md). */
#ifndef SS_ANALYZE_SETS_PAIRED_H
#define SS_ANALYZE_SETS_PAIRED_H

#include "analyze/sets/intervals.h"

#define SS_SIGNIFICANCE 0.05

typedef struct ss_paired {
    double first, second;       /* the means */
    ss_estimate difference;     /* second less first */
    size_t higher, lower, tied; /* numbers of pairs, by the second value against the first */
    double p; /* two-sided, that there is no difference; NAN with under two pairs or a NAN */
} ss_paired;

/** Student's paired t test. Where every pair that differs does so by the same amount, as with
 *  solved and unsolved, p is that of the exact sign test (McNemar's) instead. */
ss_paired ss_paired_test(const double *first, const double *second, size_t count);

/** Applies Holm's correction (1979) in place, so that each p can be compared with the family-wise
 *  level. A NAN stays NAN and does not count as a test. */
ss_status ss_holm_correct(double *p, size_t count, ss_error *err);

#endif
