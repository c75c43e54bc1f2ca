/* 95% confidence intervals of means, shares and quantiles (docs/statistics.md). */
#ifndef SS_ANALYZE_SETS_INTERVALS_H
#define SS_ANALYZE_SETS_INTERVALS_H

#include "analyze/sets/sets.h"
#include "analyze/stats/statistics.h"

/** A figure with its interval. Each is NAN where the data are too few to give it. */
typedef struct ss_estimate {
    double value, low, high;
} ss_estimate;

/** The standard error of a tally's mean; NAN with under two values. */
double ss_standard_error(const ss_tally *tally);

/** A mean with Student's t interval. */
ss_estimate ss_estimate_mean(const ss_tally *tally);

/** The share of `count` trials that were `hits`, with Wilson's score interval. */
ss_estimate ss_estimate_share(double hits, double count);

/** The value of rank ceil(percent / 100 * population), between the two order statistics that hold
 *  that quantile of any distribution with a chance of at least 95%. `rising` holds the lowest
 *  `count` of the `population` values. */
ss_estimate ss_estimate_quantile(const double *rising, size_t count, size_t population,
                                 unsigned percent);

/** The values that a quantity can take. Its intervals stay within them. */
typedef enum ss_value_domain {
    SS_DOMAIN_UNIT,     /* 0 to 1 */
    SS_DOMAIN_SHARE,    /* 0 or 1, or means of such */
    SS_DOMAIN_REPEATED, /* shares of a scenario's repeats, which may be far from independent */
    SS_DOMAIN_COUNT,    /* 0 or more */
    SS_DOMAIN_SIGNED    /* -1 to 1 */
} ss_value_domain;

/** The mean of a tally, with the interval that suits its domain. */
ss_estimate ss_estimate_within(const ss_tally *tally, ss_value_domain range);

/** The means of `values` on each set and on the rest. Another sample would be cut at other
 *  thresholds, and the intervals allow for that. `labels` are those of ss_sets_labels; `population`
 *  is how many scenarios the sets were cut from, which for an extract is more than `count`. */
void ss_estimate_on_sets(const double *values, const uint8_t *labels, size_t count,
                         const ss_sets *sets, size_t population, ss_value_domain range,
                         ss_estimate means[SS_SET_COUNT]);

#endif
