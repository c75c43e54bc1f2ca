/* Sets, families and rankings, against brute force and planted cases. */
#include "analyze/sets/families.h"
#include "analyze/sets/ranking.h"
#include "analyze/sets/sets.h"
#include "core/base/array.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>

enum { MOST = 300 };

static unsigned short seed[3] = {1, 2, 3};

Test(sets, sets_round_up_and_give_ties_to_the_lower_row)
{
    static const size_t sizes[][3] = {{1, 1, 0},   {10, 1, 0},  {11, 1, 1},
                                      {100, 1, 9}, {101, 2, 9}, {MOST, 3, 27}};
    double quality[MOST];
    for (size_t i = 0; i < MOST; i++)
        quality[i] = floor(erand48(seed) * 20) / 20;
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

static const ss_family_trait traits[] = {
    {NULL, "wide", "narrow"}, {"orca", "collides", "stays clear"}, {NULL, "never", "said"}};

Test(sets, families_find_planted_groups_whatever_the_units)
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

Test(sets, equal_scenarios_are_one_family)
{
    double values[MOST] = {0};
    uint8_t labels[MOST];
    ss_families found;
    SS_ASSERT_OK(ss_families_find(values, MOST, traits, 1, &found, labels, &err));
    cr_expect(found.count == 1 && found.items[0].size == MOST);
    cr_expect_str_eq(found.items[0].words, "near the average of the two sets");
}

Test(sets, a_ranking_keeps_the_top_in_bounded_room)
{
    enum { TOP = 5 };
    ss_ranking all = {0}, top = {.top = TOP}, part = {.top = TOP};
    for (size_t place = 0; place < MOST; place++) {
        const ss_ranked entry = {.key = floor(erand48(seed) * 30), .place = place, .name = "name"};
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
