/* A robot's motion, observations, rewards and measures, on cases that are worked on paper. */
#include "gen/spec/category.h"
#include "tests/support/robot_support.h"
#include "tests/support/sim_support.h"

#include <string.h>

#define ROBOT "{\"start\": [0, 0], \"goal\": [0, 10.02], \"speed\": 1}"
static const char *const ALONE = "{\"agents\": [" ROBOT "]}";
static const char *const HEAD_ON =
    "{\"agents\": [" ROBOT ", {\"start\": [0.1, 8], \"goal\": [0.1, -4], \"speed\": 1}]}";

Test(robot, it_sees_goal_people_and_walls_in_its_own_frame)
{
    ss_robot_options options =
        ss_test_robot_options("{\"agents\": [" ROBOT ", {\"start\": [0, 30], \"goal\": [0, 40]},"
                              "{\"start\": [-3, 4], \"goal\": [-9, 4], \"radius\": 0.25}, "
                              "{\"start\": [0, -2], \"goal\": [0, -9]}],"
                              "\"obstacles\": [{\"box\": [2, -1, 3, 1]}]}");
    options.nearest = 3;
    options.lidar = 4;
    ss_env *env = ss_test_env(&options, 1);
    const double expected[] = {10.02, 0,  10.02, 0, 0,    0, 0.5, 1, /* the robot */
                               -2,    0,  0,     0, 0.5,  1,         /* behind it */
                               4,     3,  0,     0, 0.25, 1,         /* ahead, on its left */
                               0,     0,  0,     0, 0,    0,         /* out of range */
                               10,    10, 1.5,   2};
    const ss_env_state *state = ss_env_get_state(env);
    cr_assert_eq(state->observation_size, 30);
    for (size_t i = 0; i < 30; i++) {
        cr_expect_float_eq(state->observations[i], expected[i], 1e-5, "number %zu", i);
        cr_expect(state->low[i] <= expected[i] + 1e-9 && expected[i] <= state->high[i]);
    }
    cr_expect(state->low[13] == 0 && state->high[13] == 1 && state->low[11] == -100);
    ss_env_close(env);
}

/* At 4 m/s^2 the first steps are at 0.2, 0.4, 0.6 and 0.8 m/s, which loses 0.1 m. The disc touches
 * its goal after 9.52 m, so in step 193. The acceleration changes once, by 4 m/s^2. */
Test(robot, a_straight_walk_has_the_measures_worked_on_paper)
{
    ss_robot_options options = ss_test_robot_options(ALONE);
    options.reward_time = -0.01;
    const char *csv = ss_test_evaluate(ss_test_env(&options, 1), 0, 7, 0, false);
    cr_expect_eq(ss_test_csv_number(csv, 0, "success"), 1);
    cr_expect_eq(ss_test_csv_number(csv, 0, "time"), 9.65);
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "spl"), 9.52 / 9.55, 1e-6);
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "jerk"), 4 / 0.05 / 192, 1e-4);
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "reward"), 1 + 0.955 - 0.0965, 1e-4);
    cr_expect(isnan(ss_test_csv_number(csv, 0, "least_distance")));
}

/* They close at 2 m/s, 1.2 m apart sideways, and so are within 1.5 m of each other for 0.9 s. */
Test(robot, passing_a_person_counts_the_gap_and_the_time_in_personal_space)
{
    ss_robot_options options = ss_test_robot_options(
        "{\"agents\": [" ROBOT ", {\"start\": [1.2, 8.03], \"goal\": [1.2, -4], \"speed\": 1}]}");
    options.people = "ghost";
    const char *csv = ss_test_evaluate(ss_test_env(&options, 1), 0, 1, 0, false);
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "least_distance"), hypot(1.2, 0.03) - 1, 1e-4);
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "personal_space"), 0.9, 1e-9);
}

Test(robot, a_blind_robot_succeeds_only_if_people_yield_and_then_delays_them)
{
    ss_robot_options options = ss_test_robot_options(HEAD_ON);
    const char *csv = ss_test_evaluate(ss_test_env(&options, 1), 0, 1, 0, false);
    cr_expect_eq(ss_test_csv_number(csv, 0, "collision"), 1);
    cr_expect_eq(ss_test_csv_number(csv, 0, "time"),
                 3.6); /* 7.1 m at 2 m/s, and a part of a step */
    cr_expect_eq(ss_test_csv_number(csv, 0, "delay"), 0);
    options.yielding = true;
    csv = ss_test_evaluate(ss_test_env(&options, 1), 0, 1, 0, false);
    cr_expect_eq(ss_test_csv_number(csv, 0, "success"), 1);
    cr_expect_gt(ss_test_csv_number(csv, 0, "delay"), 0.05);
}

Test(robot, people_in_a_crowd_do_not_see_it_either)
{
    ss_robot_options options = ss_test_robot_options(ss_test_ring(30, 8, 0, 0));
    options.nearest = 29;
    options.range = 50;
    ss_env *env = ss_test_env(&options, 2);
    const ss_env_state *state = ss_env_get_state(env);
    /* One robot stands and one backs away. Either way, the people's speeds are the same. */
    for (int step = 0; step < 30; step++)
        SS_ASSERT_OK(ss_env_step(env, (double[]){0, 0, -0.5, 0}, &err));
    double speeds[2] = {0};
    for (size_t world = 0; world < 2; world++)
        for (size_t i = 0; i < 29; i++) {
            const float *person = state->observations + world * state->observation_size + 8 + 6 * i;
            speeds[world] += hypotf(person[2], person[3]);
        }
    cr_expect_gt(speeds[0], 5);
    cr_expect_float_eq(speeds[0], speeds[1], 1e-5);
    ss_env_close(env);
}

Test(robot, standing_still_times_out_and_a_wall_is_a_collision)
{
    ss_robot_options options = ss_test_robot_options(
        "{\"agents\": [" ROBOT "], \"obstacles\": [{\"box\": [-1, -3, 1, -2]}]}");
    const char *csv = ss_test_evaluate(ss_test_env(&options, 1), 0, 0, 0, false);
    cr_expect(ss_test_csv_number(csv, 0, "timeout") == 1 && ss_test_csv_number(csv, 0, "spl") == 0);
    cr_expect_eq(ss_test_csv_number(csv, 0, "time"), 41.05);
    options.max_speed = 50;
    options.max_acceleration = INFINITY;
    options.scenarios = ss_test_write(
        "thin.json", "{\"agents\": [" ROBOT "], \"obstacles\": [{\"box\": [-1, -1.3, 1, -1.2]}]}");
    csv = ss_test_evaluate(ss_test_env(&options, 1), 0, -1, 0, false);
    cr_expect(ss_test_csv_number(csv, 0, "collision") == 1 &&
              ss_test_csv_number(csv, 0, "time") == 0.05);
}

Test(robot, a_unicycle_turns_at_its_rate_and_never_slides)
{
    ss_robot_options options = ss_test_robot_options(ALONE);
    options.unicycle = true;
    options.max_turn_rate = M_PI_2;
    options.max_acceleration = 0.5;
    options.time_step = 1;
    ss_env *env = ss_test_env(&options, 1);
    const float *seen = ss_env_get_state(env)->observations;
    SS_ASSERT_OK(ss_env_step(env, (double[]){0, 3}, &err));
    cr_expect(fabsf(seen[0]) < 1e-5 && fabs(seen[1] + 10.02) < 1e-5, "the goal is on its right");
    SS_ASSERT_OK(ss_env_step(env, (double[]){1, -0.5}, &err));
    cr_expect(fabs(seen[4] - 0.5) < 1e-6 && fabsf(seen[5]) < 1e-6);
    ss_env_close(env);
}

Test(robot, a_planner_among_its_own_kind_runs_as_the_simulator_runs_it)
{
    const char *const algorithms[] = {"orca", "ppr"};
    ss_scenario_list list = {0};
    ss_category *category = NULL;
    SS_ASSERT_OK(ss_category_builtin("agent-interactions-obstacle", &category, &err));
    for (int64_t index = 0; index < 24; index++) {
        ss_scenario *scenario = NULL;
        SS_ASSERT_OK(ss_category_generate(category, 1, index, &scenario, &err));
        SS_ASSERT_OK(ss_scenario_list_add(&list, scenario, &err));
    }
    ss_category_free(category);
    for (size_t k = 0; k < 2; k++) {
        ss_robot_options options = ss_robot_defaults();
        options.scenarios = "agent-interactions-obstacle";
        options.people = options.algorithm = algorithms[k];
        options.yielding = true;
        options.max_speed = options.max_acceleration = INFINITY;
        const char *csv = ss_test_evaluate(ss_test_env(&options, 10), 24, 0, 0, false);
        ss_outcome outcomes[24];
        ss_test_simulate(algorithms[k], &list, 1, outcomes);
        for (size_t i = 0; i < 24; i++) {
            if (outcomes[i].collisions < list.items[i]->agent_count)
                cr_expect_eq(ss_test_csv_number(csv, i, "success"), outcomes[i].solved);
            if (outcomes[i].solved)
                cr_expect_float_eq(ss_test_csv_number(csv, i, "spl"), outcomes[i].path_ratio, 1e-4);
        }
    }
    ss_scenario_list_free(&list);
}

Test(robot, the_dynamic_window_passes_a_person_and_a_wall_on_wheels_or_not)
{
    ss_robot_options options = ss_test_robot_options(
        "{\"agents\": [" ROBOT ", {\"start\": [0.1, 5], \"goal\": [0.1, -4], \"speed\": 1}],"
        "\"obstacles\": [{\"box\": [-1, 7, 2, 7.5]}]}");
    options.algorithm = "dynamic-window";
    for (int unicycle = 0; unicycle < 2; unicycle++) {
        options.unicycle = unicycle;
        const char *csv = ss_test_evaluate(ss_test_env(&options, 1), 0, 0, 0, false);
        cr_expect_eq(ss_test_csv_number(csv, 0, "success"), 1);
        cr_expect_gt(ss_test_csv_number(csv, 0, "spl"), 0.85);
    }
}
