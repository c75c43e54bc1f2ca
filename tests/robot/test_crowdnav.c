/* The expected numbers are what CrowdNav itself gives, with the RVO2 library. */
#include "tests/support/robot_support.h"

#include <math.h>
#include <string.h>

static ss_env *open_crowdnav(ss_crowdnav_options options, size_t worlds)
{
    ss_env *env = NULL;
    SS_ASSERT_OK(ss_env_open_crowdnav(&options, worlds, NULL, &env, &err));
    SS_ASSERT_OK(ss_env_reset(env, NULL, NULL, &err));
    return env;
}

Test(crowdnav, orca_gets_the_published_numbers)
{
    ss_crowdnav_options options = ss_crowdnav_defaults();
    options.algorithm = "orca";
    const char *csv = ss_test_evaluate(open_crowdnav(options, 64), 0, 0, 0, true);
    cr_expect_eq(ss_test_csv_number(csv, 0, "episodes"), 500);
    cr_expect_eq(ss_test_csv_number(csv, 0, "success"), 213 / 500.0);
    cr_expect_eq(ss_test_csv_number(csv, 0, "collision"), 284 / 500.0);
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "time"), 10.86, 0.005);
}

Test(crowdnav, the_square_with_drawn_attributes_and_a_visible_robot_agrees_too)
{
    ss_crowdnav_options options = ss_crowdnav_defaults();
    options.algorithm = "orca";
    options.phase = "val"; /* its first seed is 0, which GSL treats specially */
    options.square = options.randomize = options.yielding = true;
    const char *csv = ss_test_evaluate(open_crowdnav(options, 7), 40, 0, 0, true);
    cr_expect_eq(ss_test_csv_number(csv, 0, "success"), 1);
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "time"), 8.95, 1e-9);
}

Test(crowdnav, the_rotated_observation_of_the_first_test_case)
{
    ss_crowdnav_options options = ss_crowdnav_defaults();
    options.phase = "test";
    options.rotated = options.unicycle = true;
    ss_env *env = open_crowdnav(options, 1);
    /* The first human stands at (-2.662556, -2.837985), and the robot faces +y from (0, -4). */
    const double expected[] = {8, 1, 0, 0.3, 0, 0, 1.162015, 2.662556, 0, 0, 0.3, 2.905079, 0.6};
    const float *seen = ss_env_get_state(env)->observations;
    for (size_t i = 0; i < 13; i++)
        cr_expect_float_eq(seen[i], expected[i], 2e-6, "number %zu", i);
    /* A turn of 45 degrees to the left, and then 0.25 m. */
    SS_ASSERT_OK(ss_env_step(env, (double[]){1, 1}, &err));
    cr_expect_float_eq(seen[0], hypot(0.25 * M_SQRT1_2, 8 - 0.25 * M_SQRT1_2), 1e-6);
    cr_expect_float_eq(seen[2], M_PI_4 + atan2(0.25 * M_SQRT1_2, 8 - 0.25 * M_SQRT1_2), 1e-6);
    ss_env_close(env);
}

Test(crowdnav, looking_ahead_foretells_the_step_and_changes_nothing)
{
    ss_env *env = open_crowdnav(ss_crowdnav_defaults(), 1);
    const ss_env_state *state = ss_env_get_state(env);
    const double actions[] = {1, 0, 0, 1};
    while (state->ends[0] == SS_EPISODE_RUNNING) {
        float seen[2][70];
        double rewards[2];
        uint8_t ends[2];
        SS_ASSERT_OK(ss_env_look_ahead(env, 0, actions, 2, seen[0], rewards, ends, &err));
        SS_ASSERT_OK(ss_env_step(env, actions + 2, &err));
        cr_assert_arr_eq(seen[1], state->observations, sizeof seen[1]);
        cr_assert(rewards[1] == state->rewards[0] && ends[1] == state->ends[0]);
        cr_assert_eq(seen[0][0], 0.25);
    }
    ss_env_close(env);
}
