/* Intervals and tests: against SciPy 1.10, and by how often they hold a value that is known. */
#include "analyze/sets/paired.h"
#include "core/math/pcg.h"
#include "tests/support/support.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>

static const double before[] = {0.91, 0.85, 0.97, 0.62, 0.78, 0.88, 0.93, 0.70};
static const double after[] = {0.93, 0.85, 0.95, 0.71, 0.84, 0.94, 0.99, 0.69};

static void expect_interval(ss_estimate estimate, double low, double high)
{
    cr_expect_float_eq(estimate.low, low, 1e-8, "%.12f", estimate.low);
    cr_expect_float_eq(estimate.high, high, 1e-8, "%.12f", estimate.high);
}

Test(statistics, intervals_agree_with_scipy)
{
    ss_tally tally = {0};
    ss_tally_groups(before, NULL, 8, &tally);
    expect_interval(ss_estimate_mean(&tally), 0.7288844138, 0.9311155862); /* t.interval */
    expect_interval(ss_estimate_share(7, 20), 0.1811918241,
                    0.5671457233); /* binomtest().proportion_ci("wilson") */
    expect_interval(ss_estimate_share(0, 20), 0, 0.1611251581);

    double ranks[1000];
    for (size_t i = 0; i < 1000; i++)
        ranks[i] = (double)i + 1;
    expect_interval(ss_estimate_quantile(ranks, 1000, 1000, 10), 82, 120); /* binom.ppf */
    expect_interval(ss_estimate_quantile(ranks, 1000, 1000, 1), 4, 18);
    ss_estimate few = ss_estimate_quantile(ranks, 100, 100, 1);
    cr_expect(few.value == 1 && isnan(few.low) && few.high == 4);
}

Test(statistics, paired_tests_agree_with_scipy)
{
    ss_paired paired = ss_paired_test(before, after, 8);
    cr_expect_float_eq(paired.p, 0.0563979084, 1e-8); /* ttest_rel */
    expect_interval(paired.difference, -0.0011640262, 0.0661640262);
    cr_expect(paired.higher == 5 && paired.lower == 2 && paired.tied == 1);

    const double solved[2][12] = {{1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 1, 0},
                                  {0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0}};
    cr_expect_float_eq(ss_paired_test(solved[0], solved[1], 12).p, 22.0 / 1024, 1e-12);
    cr_expect_eq(ss_paired_test(before, before, 8).p, 1);
    cr_expect(isnan(ss_paired_test(before, after, 1).p));
}

Test(statistics, holm_as_worked_on_paper)
{
    double p[] = {0.04, NAN, 0.01, 0.03, 0.6, 0.005};
    const double expected[] = {0.09, NAN, 0.04, 0.09, 0.6, 0.025};
    SS_ASSERT_OK(ss_holm_correct(p, 6, &err));
    for (size_t i = 0; i < 6; i++)
        cr_expect(i == 1 ? isnan(p[i]) : fabs(p[i] - expected[i]) < 1e-15, "%zu: %g", i, p[i]);
}

enum { TRIALS = 1000, SIZE = 2000 };
enum { MEAN, SHARE, COUNT, THRESHOLD, FAILURE, CHALLENGE, MEMBER, SET_SHARE, DIFFERENCE, KINDS };

static bool holds(ss_estimate estimate, double truth)
{
    return estimate.low <= truth && truth <= estimate.high;
}

static ss_estimate estimate_all(const double *values, ss_value_domain range)
{
    ss_tally tally = {0};
    ss_tally_groups(values, NULL, SIZE, &tally);
    return ss_estimate_within(&tally, range);
}

/* The panel's quality q has the density 2q, so its quantiles are square roots. A member's is 0.8 q
 * plus up to 0.2, and a scenario is solved with the chance q. */
static void run_trial(gsl_rng *rng, unsigned held[KINDS])
{
    static double panel[SIZE], member[SIZE], solved[SIZE], collisions[SIZE];
    for (size_t i = 0; i < SIZE; i++) {
        panel[i] = sqrt(gsl_rng_uniform(rng));
        member[i] = 0.8 * panel[i] + 0.2 * gsl_rng_uniform(rng);
        solved[i] = gsl_rng_uniform(rng) < panel[i];
        collisions[i] = gsl_rng_uniform(rng) < 0.01 ? gsl_ran_geometric(rng, 0.5) : 0;
    }
    const double in_failure = 2.0 / 3 * 0.1;
    const double in_challenge = 2.0 / 3 * (0.1 * sqrt(0.1) - 0.001) / 0.09;
    ss_sets sets;
    SS_ASSERT_OK(ss_sets_cut(panel, SIZE, &sets, &err));
    uint8_t *labels = ss_sets_labels(&sets, SIZE);
    ss_estimate on[SS_SET_COUNT];
    ss_estimate_on_sets(panel, labels, SIZE, &sets, SIZE, SS_DOMAIN_UNIT, on);
    held[FAILURE] += holds(on[SS_SET_FAILURE], in_failure);
    held[CHALLENGE] += holds(on[SS_SET_CHALLENGE], in_challenge);
    ss_estimate_on_sets(member, labels, SIZE, &sets, SIZE, SS_DOMAIN_UNIT, on);
    held[MEMBER] += holds(on[SS_SET_CHALLENGE], 0.8 * in_challenge + 0.1);
    ss_estimate_on_sets(solved, labels, SIZE, &sets, SIZE, SS_DOMAIN_SHARE, on);
    held[SET_SHARE] += holds(on[SS_SET_CHALLENGE], in_challenge);
    free(labels);
    ss_sets_free(&sets);
    held[MEAN] += holds(estimate_all(panel, SS_DOMAIN_UNIT), 2.0 / 3);
    held[SHARE] += holds(estimate_all(solved, SS_DOMAIN_SHARE), 2.0 / 3);
    held[COUNT] += holds(estimate_all(collisions, SS_DOMAIN_COUNT), 0.02);
    held[DIFFERENCE] += holds(ss_paired_test(panel, member, SIZE).difference, 0.1 - 0.2 * 2 / 3);
    gsl_sort(panel, 1, SIZE);
    held[THRESHOLD] += holds(ss_estimate_quantile(panel, SIZE, SIZE, 10), sqrt(0.1));
}

Test(statistics, intervals_hold_the_truth_about_95_times_in_100)
{
    ss_pcg pcg = ss_pcg_seeded(1, 1);
    gsl_rng rng = ss_pcg_rng(&pcg);
    unsigned held[KINDS] = {0};
    for (int trial = 0; trial < TRIALS; trial++)
        run_trial(&rng, held);
    /* So many trials have a standard deviation of 0.7 in 100. */
    for (int kind = 0; kind < KINDS; kind++)
        cr_expect(fabs((double)held[kind] / TRIALS - 0.95) <= 0.03, "kind %d: %u", kind,
                  held[kind]);
}

/* Most scenarios are never clean and a few nearly always are, as in a hard set. */
Test(statistics, intervals_over_repeats_hold_the_truth_in_small_skewed_samples)
{
    ss_pcg pcg = ss_pcg_seeded(3, 4);
    const gsl_rng rng = ss_pcg_rng(&pcg);
    for (int scenarios = 10; scenarios <= 250; scenarios *= 5) {
        int held = 0;
        for (int sample = 0; sample < 1000; sample++) {
            ss_tally tally = {0};
            for (int i = 0; i < scenarios; i++)
                ss_tally_add(&tally, gsl_ran_binomial(&rng, gsl_ran_beta(&rng, 0.1, 1), 10) / 10.0);
            ss_estimate estimate = ss_estimate_within(&tally, SS_DOMAIN_REPEATED);
            held += estimate.low <= 1 / 11.0 && estimate.high >= 1 / 11.0;
        }
        cr_expect(held >= 930 && held <= 990, "%d of 1000, with %d scenarios", held, scenarios);
    }
}

/* With two values, Student's interval is the mean of 0.5 plus or minus 12.7 times 0.4. */
Test(intervals, a_difference_of_qualities_stays_between_minus_one_and_one)
{
    ss_tally tally = {0};
    ss_tally_groups((const double[]){0.1, 0.9}, NULL, 2, &tally);
    ss_estimate estimate = ss_estimate_within(&tally, SS_DOMAIN_SIGNED);
    cr_expect_eq(estimate.low, -1);
    cr_expect_eq(estimate.high, 1);
}
