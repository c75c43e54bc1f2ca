/* How well predicted difficulty (`guess`) agrees with measured difficulty (`truth`). In both,
 * higher means harder, and no value may be NAN. */
#ifndef SS_ANALYZE_STATS_AGREEMENT_H
#define SS_ANALYZE_STATS_AGREEMENT_H

#include "core/base/error.h"

typedef struct ss_agreement {
    double spearman; /* NAN if either does not vary */
    /** The share of the hardest tenth (rounded up) that is in the tenth, and in the quarter, with
     *  the highest predictions. Ties at the cut count by their probability of being kept. */
    double caught_by_tenth, caught_by_quarter;
} ss_agreement;

/** All is NAN for fewer than two values. */
ss_status ss_agreement_find(const double *guess, const double *truth, size_t count,
                            ss_agreement *agreement, ss_error *err);

/** Spearman's correlation among values that have the same `stratum`, averaged over the strata by
 *  their sizes. Strata in which either series does not vary are left out; NAN if all are. */
ss_status ss_spearman_within(const double *guess, const double *truth, const double *stratum,
                             size_t count, double *spearman, ss_error *err);

#endif
