/* The methods of analyze/, against brute force and cases worked on paper. */
#include "analyze/sets/families.h"
#include "analyze/sets/ranking.h"
#include "analyze/sets/sets.h"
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

Test(analyze, kmeans_is_as_tight_as_the_best_of_all_labellings)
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

Test(analyze, kmeans_is_optimal_on_long_tails_ties_and_far_from_zero)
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

Test(analyze, kmeans_makes_no_more_clusters_than_values_differ)
{
    const double values[] = {7, -1, 7, 0.0, -0.0};
    const uint8_t expected[] = {2, 0, 2, 1, 1};
    uint8_t found[SS_COUNT(values)];
    SS_ASSERT_OK(ss_kmeans_1d(values, SS_COUNT(values), SS_CLUSTER_COUNT, found, &err));
    cr_expect_arr_eq(found, expected, sizeof found);
}

Test(analyze, order_rises_and_keeps_ties_as_they_were)
{
    const double values[] = {3, -1e300, 1e-300, 3, -2, INFINITY, 0, -2, 3.0000000000000004};
    const uint32_t expected[] = {1, 4, 7, 6, 2, 0, 3, 8, 5};
    uint32_t *order = ss_order_rising(values, SS_COUNT(values));
    cr_expect_arr_eq(order, expected, sizeof expected);
    free(order);
}

Test(analyze, sets_round_up_and_give_ties_to_the_lower_row)
{
    static const size_t sizes[][3] = {{1, 1, 0},   {10, 1, 0},  {11, 1, 1},
                                      {100, 1, 9}, {101, 2, 9}, {MOST, 3, 27}};
    double quality[MOST];
    for (size_t i = 0; i < MOST; i++)
        quality[i] = floor(draw() * 20) / 20;
    for (size_t c = 0; c < SS_COUNT(sizes); c++) {
        ss_sets sets;
        SS_ASSERT_OK(ss_sets_cut(quality, sizes[c][0], &sets, &err));
        size_t place = 0;
        for (int set = 0; set < SS_SET_REST; set++) {
            cr_assert_eq(sets.count[set], sizes[c][1 + set]);
            double highest = NAN;
            for (size_t i = 0; i < sets.count[set]; i++) {
                size_t row = sets.rows[set][i], before = 0;
                for (size_t other = 0; other < sizes[c][0]; other++)
                    before += other < row ? quality[other] <= quality[row]
                                          : quality[other] < quality[row];
                cr_expect_eq(before, place++);
                highest = fmax(highest, quality[row]);
            }
            cr_expect(isnan(highest) ? isnan(sets.threshold[set]) : sets.threshold[set] == highest);
        }
        ss_sets_free(&sets);
    }
}

Test(analyze, correlation_matches_a_case_worked_on_paper)
{
    /* About their means: x is -1, 0, 1 and y is -1, 1, 0, so r = 1 / sqrt(2 * 2). */
    const double pairs[] = {1, 10, 2, 12, 3, 11}, flat[] = {0.1, 0.1, 0.1};
    cr_expect_float_eq(ss_correlation(pairs, 2, pairs + 1, 2, 3), 0.5, 1e-15);
    cr_expect(isnan(ss_correlation(pairs, 2, flat, 1, 3)));
    cr_expect(isnan(ss_correlation(pairs, 2, pairs, 2, 1)));
}

static const ss_family_trait traits[] = {
    {NULL, "wide", "narrow"}, {"orca", "collides", "stays clear"}, {NULL, "never", "said"}};

Test(analyze, families_find_planted_groups_whatever_the_units)
{
    enum { COUNT = 35, WIDTH = SS_COUNT(traits) };
    static const double centres[][2] = {{0, 0}, {1000, 0}, {0, 0.001}};
    double values[COUNT][WIDTH];
    uint8_t planted[COUNT], labels[COUNT];
    for (size_t row = 0; row < COUNT; row++) {
        planted[row] = row % 7 < 4 ? 0 : row % 7 < 6 ? 1 : 2;
        /* The middle one of each five lies at its group's centre. */
        double offset = floor((double)row / 7) - 2;
        values[row][0] = centres[planted[row]][0] + 10 * offset;
        values[row][1] = centres[planted[row]][1] + 0.00001 * offset;
        values[row][2] = 0.1;
    }
    ss_families found;
    SS_ASSERT_OK(ss_families_find(values[0], COUNT, traits, WIDTH, &found, labels, &err));
    cr_assert_eq(found.count, 3);
    cr_expect_arr_eq(labels, planted, sizeof labels);
    cr_expect(found.items[0].size == 20 && found.items[2].size == 5);
    cr_expect(found.items[1].typical == 18 && found.items[2].typical == 20);
    cr_expect_str_eq(found.items[1].words, "wide");
    cr_expect_str_eq(found.items[2].words, "orca collides, narrow");
}

Test(analyze, equal_scenarios_are_one_family)
{
    double values[MOST] = {0};
    uint8_t labels[MOST];
    ss_families found;
    SS_ASSERT_OK(ss_families_find(values, MOST, traits, 1, &found, labels, &err));
    cr_expect(found.count == 1 && found.items[0].size == MOST);
    cr_expect_str_eq(found.items[0].words, "near the average of the two sets");
}

Test(analyze, a_ranking_keeps_the_top_in_bounded_room)
{
    enum { TOP = 5 };
    ss_ranking all = {0}, top = {.top = TOP}, part = {.top = TOP};
    for (size_t place = 0; place < MOST; place++) {
        const ss_ranked entry = {.key = floor(draw() * 30), .place = place, .name = "name"};
        SS_ASSERT_OK(ss_ranking_add(&all, entry, &err));
        if (ss_ranking_admits(&part, entry.key))
            SS_ASSERT_OK(ss_ranking_add(&part, entry, &err));
        if (place % 50 == 49)
            SS_ASSERT_OK(ss_ranking_merge(&top, &part, &err));
        cr_assert(part.count < 2 * (size_t)TOP && top.count < 2 * (size_t)TOP);
    }
    ss_ranking_cut(&all);
    ss_ranking_cut(&top);
    cr_assert(top.count == TOP && all.count == MOST);
    for (size_t i = 1; i < MOST; i++)
        cr_expect(all.items[i].key < all.items[i - 1].key ||
                  (all.items[i].key == all.items[i - 1].key &&
                   all.items[i].place > all.items[i - 1].place));
    for (size_t i = 0; i < TOP; i++)
        cr_expect_eq(top.items[i].place, all.items[i].place);
    ss_ranking_free(&all);
    ss_ranking_free(&top);
    ss_ranking_free(&part);
}
