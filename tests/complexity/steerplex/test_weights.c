#include "complexity/steerplex/weights.h"
#include "tests/support/support.h"

Test(weights, the_papers_tables_3_and_4_give_its_table_5)
{
    /* Table 3, a component to a row, in our order of features. */
    const double vectors[] = {-0.2, -0.1, 0,    0,    -0.9, -0.1, -0.3, 0,    //
                              0.1,  -0.1, 0,    0,    -0.3, -0.2, 0.9,  0,    //
                              -0.6, -0.5, -0.3, -0.2, 0.2,  -0.4, 0,    0,    //
                              0.3,  0.1,  -0.8, -0.5, 0,    0.2,  0,    -0.2, //
                              0,    0.1,  -0.4, 0.3,  0,    0.1,  0,    0.9,  //
                              0.6,  -0.2, 0.1,  -0.2, 0.1,  -0.7, -0.2, 0.3};
    const double eigenvalues[] = {0.9631, 0.0246, 0.0095, 0.0020, 0.0004, 0.0003};
    double weight[SS_FEATURE_COUNT];
    ss_weights_from_components(eigenvalues, vectors, weight);
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++)
        cr_expect_float_eq(weight[i], ss_weights_paper().weight[i], 0.1, "%s", ss_feature_names[i]);
}

/* Variance 100 along (0.6, 0.8) in the first two features, and 25 along the third. */
static ss_weights fit_known_spread(size_t count, double scale)
{
    double rows[64][SS_FEATURE_COUNT] = {{0}};
    for (size_t i = 0; i < count; i++) {
        double major = i % 2 ? 10 : -10, minor = i % 4 < 2 ? 5 : -5;
        rows[i][0] = 1e6 + 0.6 * major * scale;
        rows[i][1] = 20 + 0.8 * major * scale;
        rows[i][2] = 7 + minor;
        rows[i][7] = 0.1;
    }
    ss_weights weights;
    SS_ASSERT_OK(ss_weights_fit(rows[0], count, &weights, &err));
    return weights;
}

Test(weights, fit_a_case_worked_on_paper)
{
    ss_weights weights = fit_known_spread(64, 1);
    const double influence[SS_FEATURE_COUNT] = {0.8 * 0.6, 0.8 * 0.8, 0.2};
    const double eigenvalues[SS_FEATURE_COUNT] = {0.8, 0.2};
    cr_expect(weights.fitted);
    for (size_t i = 0; i < SS_FEATURE_COUNT; i++) {
        cr_expect_float_eq(weights.weight[i], 1 - influence[i] / 1.32, 1e-9);
        cr_expect_float_eq(weights.eigenvalue[i], eigenvalues[i], 1e-9);
    }
}

Test(weights, are_the_papers_where_a_fit_means_nothing)
{
    const ss_weights cases[] = {fit_known_spread(49, 1), fit_known_spread(64, 0),
                                fit_known_spread(0, 1)};
    for (size_t i = 0; i < 3; i++) {
        cr_expect_not(cases[i].fitted);
        cr_expect_float_eq(ss_complexity_score(&cases[i], (double[]){1, 2, 3, 4, 5, 6, 7, 8}),
                           0.9 + 2 + 3 + 4 + 2 + 5.4 + 5.6 + 8, 1e-12);
    }
    cr_expect(fit_known_spread(50, 1).fitted);
}
