#include "analyze/sets/intervals.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#define TAIL 0.025                        /* the chance left on each side */
#define NORMAL_QUANTILE 1.959963984540054 /* standard deviations that leave that tail */

double ss_standard_error(const ss_tally *tally)
{
    double count = (double)tally->count;
    return tally->count > 1 ? sqrt(tally->scatter / (count - 1) / count) : NAN;
}

static ss_estimate student(const ss_tally *tally, double error)
{
    double mean = ss_tally_mean(tally);
    double half_width =
        tally->count > 1 ? error * gsl_cdf_tdist_Qinv(TAIL, (double)tally->count - 1) : NAN;
    return (ss_estimate){mean, mean - half_width, mean + half_width};
}

ss_estimate ss_estimate_mean(const ss_tally *tally)
{
    return student(tally, ss_standard_error(tally));
}

static ss_estimate wilson(double share, double count)
{
    double correction = NORMAL_QUANTILE * NORMAL_QUANTILE / count;
    double centre = (share + correction / 2) / (1 + correction);
    double half_width =
        sqrt(correction * (share * (1 - share) + correction / 4)) / (1 + correction);
    return (ss_estimate){share, share == 0 ? 0 : centre - half_width,
                         share == 1 ? 1 : centre + half_width};
}

ss_estimate ss_estimate_share(double hits, double count)
{
    return count > 0 ? wilson(hits / count, count) : (ss_estimate){NAN, NAN, NAN};
}

/* The least k for which a binomial count is at most k with a chance of `chance` or more. */
static size_t binomial_quantile(size_t trials, double share, double chance)
{
    size_t low = 0, high = trials;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (gsl_cdf_binomial_P((unsigned)middle, share, (unsigned)trials) >= chance)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static double of_rank(const double *rising, size_t count, size_t rank)
{
    return rank >= 1 && rank <= count ? rising[rank - 1] : NAN;
}

ss_estimate ss_estimate_quantile(const double *rising, size_t count, size_t population,
                                 unsigned percent)
{
    double share = percent / 100.0;
    return (ss_estimate){
        of_rank(rising, count, (population * percent + 99) / 100),
        of_rank(rising, count, binomial_quantile(population, share, TAIL)),
        of_rank(rising, count, binomial_quantile(population, share, 1 - TAIL) + 1)};
}

/* A score interval for a mean of counts, whose variance is taken to be proportional to the mean.
 * Unlike Student's, it extends further up than down, and has a width when all counts are 0. */
static ss_estimate count_score(double mean, double variance, double count)
{
    double quantile = gsl_cdf_tdist_Qinv(TAIL, count - 1);
    double correction =
        quantile * quantile * (mean > 0 && variance > 0 ? variance / mean : 1 / count);
    double high = mean + correction / 2 + sqrt(correction * (mean + correction / 4));
    return (ss_estimate){mean, mean * mean / high, high};
}

/* `extra` is added to the variance of the mean. A share gets Wilson's interval for the number of
 * independent trials that would have the same variance. */
static ss_estimate within(const ss_tally *tally, ss_value_domain range, double extra)
{
    double count = (double)tally->count, mean = ss_tally_mean(tally);
    if (range == SS_DOMAIN_SHARE && tally->count > 0) {
        bool is_known = tally->scatter > 0 && mean > 0 && mean < 1;
        double variance = tally->scatter / count / count + extra;
        return wilson(mean, is_known ? mean * (1 - mean) / variance : count);
    }
    if (range == SS_DOMAIN_REPEATED && tally->count > 0) {
        /* A small sample often lacks the rare scenario whose repeats all go the other way. Adding
         * its scatter of 1 to both terms moves the number of trials toward that of the scenarios.
         */
        double most = count * mean * (1 - mean) + 1;
        return wilson(mean, count * most / (tally->scatter + count * count * extra + 1));
    }
    if (tally->count < 2)
        return (ss_estimate){mean, NAN, NAN};
    double error = ss_standard_error(tally), variance = error * error + extra;
    if (range == SS_DOMAIN_COUNT)
        return count_score(mean, variance, count);
    ss_estimate estimate = student(tally, sqrt(variance));
    double least = range == SS_DOMAIN_SIGNED ? -1 : 0;
    return (ss_estimate){mean, fmax(estimate.low, least), fmin(estimate.high, 1)};
}

ss_estimate ss_estimate_within(const ss_tally *tally, ss_value_domain range)
{
    return within(tally, range, 0);
}

/* Estimates the values' mean at a set's threshold from the scenarios nearest to it. It uses both
 * sides if the next set is sorted too, since one side alone would understate the slope. */
static double value_at_threshold(const double *values, const ss_sets *sets, int set)
{
    size_t size = sets->count[set], near = (size_t)ceil(sqrt((double)size));
    ss_tally tally = {0};
    for (size_t i = 0; i < near; i++) {
        ss_tally_add(&tally, values[sets->rows[set][size - 1 - i]]);
        if (set + 1 < SS_SET_REST && i < sets->count[set + 1])
            ss_tally_add(&tally, values[sets->rows[set + 1][i]]);
    }
    return ss_tally_mean(&tally);
}

void ss_estimate_on_sets(const double *values, const uint8_t *labels, size_t count,
                         const ss_sets *sets, size_t population, ss_value_domain range,
                         ss_estimate means[SS_SET_COUNT])
{
    const double shares[] = {0, ss_set_percents[0] / 100.0, ss_set_percents[1] / 100.0, 1};
    const double edges[] = {NAN, value_at_threshold(values, sets, SS_SET_FAILURE),
                            value_at_threshold(values, sets, SS_SET_CHALLENGE), NAN};
    ss_tally tallies[SS_SET_COUNT] = {0};
    ss_tally_groups(values, labels, count, tallies);
    for (int set = 0; set < SS_SET_COUNT; set++) {
        /* The variance of a mean between two sample quantiles, from its influence function. */
        double mean = ss_tally_mean(&tallies[set]), a = shares[set], b = shares[set + 1];
        double below = isnan(edges[set]) ? 0 : edges[set] - mean;
        double above = isnan(edges[set + 1]) ? 0 : edges[set + 1] - mean;
        double shift = below * below * a * (1 - a) + above * above * b * (1 - b) -
                       2 * below * above * a * (1 - b);
        means[set] = within(&tallies[set], range, shift / ((double)population * (b - a) * (b - a)));
    }
}
