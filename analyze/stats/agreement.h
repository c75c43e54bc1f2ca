/* How well a guess at difficulty agrees with the truth. Higher is harder in both; neither has NAN.
 */
#ifndef SS_ANALYZE_STATS_AGREEMENT_H
#define SS_ANALYZE_STATS_AGREEMENT_H

#include "core/base/error.h"

typedef struct ss_agreement {
    double spearman; /* NAN if either does not vary */
    /** The share of the hardest tenth (rounded up) that is among the tenth, and the quarter, with
     *  the highest guesses. Equal guesses at the cut count by their chance of being kept. */
    double caught_by_tenth, caught_by_quarter;
} ss_agreement;

/** All is NAN for fewer than two values. */
ss_status ss_agreement_find(const double *guess, const double *truth, size_t count,
                            ss_agreement *agreement, ss_error *err);

#endif
