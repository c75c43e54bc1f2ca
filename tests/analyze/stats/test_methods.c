/* Clustering, ordering and correlation, against brute force and cases worked on paper. */
#include "analyze/stats/kmeans.h"
#include "analyze/stats/order.h"
#include "analyze/stats/statistics.h"
#include "core/base/array.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 300 };

static unsigned short seed[3] = {1, 2, 3};

static double draw(void)
{
    return erand48(seed);
}

static double spread_of(const double *values, const uint8_t *labels, size_t count)
{
    ss_tally groups[SS_CLUSTER_COUNT] = {0};
    ss_tally_groups(values, labels, count, groups);
    double spread = 0;
    for (size_t i = 0; i < count; i++)
        spread += pow(values[i] - ss_tally_mean(&groups[labels[i]]), 2);
    return spread;
}

/* Tries every way of labelling the values from `next` on. */
static double least_spread(const double *values, uint8_t *labels, size_t next, size_t count, int k)
{
    if (next == count)
        return spread_of(values, labels, count);
    double least = INFINITY;
    for (labels[next] = 0; labels[next] < k; labels[next]++)
        least = fmin(least, least_spread(values, labels, next + 1, count, k));
    return least;
}

Test(stats, kmeans_is_as_tight_as_the_best_of_all_labellings)
{
    for (size_t round = 0; round < 48; round++) {
        size_t count = 1 + round % 8, k = 1 + round % 3;
        double values[8];
        uint8_t found[8], tried[8];
        for (size_t i = 0; i < count; i++)
            values[i] = round < 24 ? draw() * 10 - 5 : floor(draw() * 4);
        SS_ASSERT_OK(ss_kmeans_1d(values, count, k, found, &err));
        cr_expect_float_eq(spread_of(values, found, count),
                           least_spread(values, tried, 0, count, (int)k), 1e-9);
    }
}

/* The textbook programme in O(k n^2), on values that rise. */
static double least_spread_of_runs(const double *values, size_t count)
{
    double best[MOST + 1] = {0};
    for (size_t end = 1; end <= count; end++)
        best[end] = INFINITY;
    for (int k = 0; k < SS_CLUSTER_COUNT; k++) {
        for (size_t end = count; end > 0; end--) {
            double mean = 0, spread = 0;
            for (size_t start = end; start-- > 0;) {
                double offset = values[start] - mean;
                mean += offset / (double)(end - start);
                spread += offset * (values[start] - mean);
                best[end] = fmin(best[end], best[start] + spread);
            }
        }
    }
    return best[count];
}

Test(stats, kmeans_is_optimal_on_long_tails_ties_and_far_from_zero)
{
    for (int round = 0; round < 6; round++) {
        double values[MOST] = {round % 3 == 2 ? 1e9 : 0};
        uint8_t found[MOST];
        for (size_t i = 1; i < MOST; i++)
            values[i] = values[i - 1] + floor(pow(draw() * (double)i / 50, round % 3 + 1));
        SS_ASSERT_OK(ss_kmeans_1d(values, MOST, SS_CLUSTER_COUNT, found, &err));
        double least = least_spread_of_runs(values, MOST);
        cr_expect_float_eq(spread_of(values, found, MOST), least, 1e-7 * least);
        cr_expect(found[0] == 0 && found[MOST - 1] == SS_CLUSTER_COUNT - 1);
        for (size_t i = 1; i < MOST; i++)
            cr_expect(found[i] == found[i - 1] ||
                      (found[i] == found[i - 1] + 1 && values[i] > values[i - 1]));
    }
}

Test(stats, kmeans_makes_no_more_clusters_than_values_differ)
{
    const double values[] = {7, -1, 7, 0.0, -0.0};
    const uint8_t expected[] = {2, 0, 2, 1, 1};
    uint8_t found[SS_COUNT(values)];
    SS_ASSERT_OK(ss_kmeans_1d(values, SS_COUNT(values), SS_CLUSTER_COUNT, found, &err));
    cr_expect_arr_eq(found, expected, sizeof found);
}

Test(stats, order_rises_and_keeps_ties_as_they_were)
{
    const double values[] = {3, -1e300, 1e-300, 3, -2, INFINITY, 0, -2, 3.0000000000000004};
    const uint32_t expected[] = {1, 4, 7, 6, 2, 0, 3, 8, 5};
    uint32_t *order = ss_order_rising(values, SS_COUNT(values));
    cr_expect_arr_eq(order, expected, sizeof expected);
    free(order);
}

Test(stats, correlation_matches_a_case_worked_on_paper)
{
    /* About their means: x is -1, 0, 1 and y is -1, 1, 0, so r = 1 / sqrt(2 * 2). */
    const double pairs[] = {1, 10, 2, 12, 3, 11}, flat[] = {0.1, 0.1, 0.1};
    cr_expect_float_eq(ss_correlation(pairs, 2, pairs + 1, 2, 3), 0.5, 1e-15);
    cr_expect(isnan(ss_correlation(pairs, 2, flat, 1, 3)));
    cr_expect(isnan(ss_correlation(pairs, 2, pairs, 2, 1)));
}
