#include "core/base/array.h"
#include "core/math/pcg.h"

#include <criterion/criterion.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

Test(pcg, gives_the_reference_sequence_through_gsl)
{
    const uint32_t expected[] = {0xa15c02b7, 0x7b47f409, 0xba1d3330,
                                 0x83d2f293, 0xbfa4784b, 0xcbed606e};
    ss_pcg pcg = ss_pcg_seeded(42, 54);
    gsl_rng rng = ss_pcg_rng(&pcg);
    for (size_t i = 0; i < SS_COUNT(expected); i++)
        cr_expect_eq(gsl_rng_get(&rng), expected[i]);
}

Test(pcg, can_be_allocated_and_seeded_by_gsl)
{
    gsl_rng *rng = gsl_rng_alloc(&ss_pcg_type);
    gsl_rng_set(rng, 7);
    ss_pcg same = ss_pcg_seeded(7, 0);
    cr_expect_eq(gsl_rng_uniform(rng), ss_pcg_next(&same) / 4294967296.0);
    gsl_rng_free(rng);
}

static double first_draw(uint64_t seed, const char *name, uint64_t index)
{
    ss_pcg pcg = ss_pcg_for_item(seed, name, index);
    return ss_pcg_next(&pcg) / 4294967296.0;
}

Test(pcg, neighbouring_items_seeds_and_names_are_unrelated)
{
    enum { ITEMS = 10000 };
    static double draws[4][ITEMS];
    for (uint64_t i = 0; i < ITEMS; i++) {
        draws[0][i] = first_draw(1, "a", i);
        draws[1][i] = first_draw(1, "a", i + 1);
        draws[2][i] = first_draw(2, "a", i);
        draws[3][i] = first_draw(1, "b", i);
    }
    /* Four standard errors each. */
    cr_expect_float_eq(gsl_stats_mean(draws[0], 1, ITEMS), 0.5, 4 / sqrt(12.0 * ITEMS));
    for (size_t other = 1; other < 4; other++)
        cr_expect_lt(fabs(gsl_stats_correlation(draws[0], 1, draws[other], 1, ITEMS)), 0.04);
}
