#include "analyze/sets/paired.h"

#include "analyze/stats/order.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

static double sign_test(size_t higher, size_t lower)
{
    size_t fewer = higher < lower ? higher : lower;
    return fmin(1, 2 * gsl_cdf_binomial_P((unsigned)fewer, 0.5, (unsigned)(higher + lower)));
}

ss_paired ss_paired_test(const double *first, const double *second, size_t count)
{
    ss_paired paired = {.p = NAN};
    ss_tally firsts = {0}, seconds = {0}, differences = {0}, sizes = {0};
    for (size_t i = 0; i < count; i++) {
        double difference = second[i] - first[i];
        ss_tally_add(&firsts, first[i]);
        ss_tally_add(&seconds, second[i]);
        ss_tally_add(&differences, difference);
        if (difference != 0)
            ss_tally_add(&sizes, fabs(difference));
        paired.higher += difference > 0;
        paired.lower += difference < 0;
    }
    paired.tied = count - sizes.count;
    paired.first = ss_tally_mean(&firsts);
    paired.second = ss_tally_mean(&seconds);
    paired.difference = ss_estimate_mean(&differences);
    if (count < 2 || isnan(paired.difference.value))
        return paired;
    double t = fabs(paired.difference.value) / ss_standard_error(&differences);
    paired.p = sizes.least == sizes.most ? sign_test(paired.higher, paired.lower)
                                         : 2 * gsl_cdf_tdist_Q(t, (double)count - 1);
    return paired;
}

ss_status ss_holm_correct(double *p, size_t count, ss_error *err)
{
    size_t tests = 0;
    double *keys = calloc(count + 1, sizeof *keys);
    for (size_t i = 0; keys && i < count; i++) {
        keys[i] = isnan(p[i]) ? INFINITY : p[i];
        tests += isnan(p[i]) ? 0 : 1;
    }
    uint32_t *order = keys ? ss_order_rising(keys, count) : NULL;
    free(keys);
    if (!order)
        return ss_fail_memory(err);
    double highest = 0;
    for (size_t rank = 0; rank < tests; rank++) {
        highest = fmax(highest, fmin(1, (double)(tests - rank) * p[order[rank]]));
        p[order[rank]] = highest;
    }
    free(order);
    return SS_OK;
}
