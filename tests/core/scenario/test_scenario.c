#include "tests/support/geometry_support.h"

Test(scenario, walks_each_leg_at_its_own_speed)
{
    ss_scenario *scenario = ss_scenario_create(NULL);
    const ss_goal goals[] = {{{0, 4, 0, 4}, 2}, {{0, 4, 0, 4}, NAN}, {{3, 0, 5, 9}, 1}};
    SS_ASSERT_OK(
        ss_scenario_add_agent(scenario, ss_agent_defaults((ss_vec2){0, 0}), goals, 3, &err));
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    cr_expect_eq(scenario->agents->speed, 2);
    cr_expect_eq(scenario->agents->heading, M_PI_2);
    cr_expect_eq(scenario->routes->path.length, 7);
    cr_expect_eq(scenario->routes->duration, 5);
    cr_expect_eq(ss_route_time(scenario, 0, 5), 3);
    cr_expect(ss_distance(ss_route_position(scenario, 0, 1), (ss_vec2){0, 2}) < 1e-12);
    cr_expect(ss_distance(ss_route_position(scenario, 0, 4), (ss_vec2){2, 4}) < 1e-12);
    cr_expect(ss_distance(ss_route_position(scenario, 0, 99), (ss_vec2){3, 4}) < 1e-12);
    ss_scenario_free(scenario);
}

Test(scenario, faces_along_the_path_and_knows_when_there_is_none)
{
    ss_scenario *scenario = ss_scenario_create(NULL);
    SS_ASSERT_OK(ss_map_add_circle(scenario->map, (ss_vec2){0, 0}, 2, &err));
    ss_test_add_walker(scenario, (ss_vec2){-5, 0}, (ss_vec2){5, 0.1});
    const ss_goal goals[] = {{{-4, 0, -4, 0}, NAN}, {{0, 0, 0, 0}, NAN}, {{9, 9, 9, 9}, NAN}};
    SS_ASSERT_OK(
        ss_scenario_add_agent(scenario, ss_agent_defaults((ss_vec2){-9, 0}), goals, 3, &err));
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    cr_expect_float_eq(scenario->agents[0].heading, asin(2.5 / 5), 1e-12);
    cr_expect_eq(scenario->routes[1].path.count, 0);
    cr_expect(isinf(scenario->routes[1].path.length) && isinf(scenario->routes[1].duration));
    ss_scenario_free(scenario);
}

Test(scenario, refuses_bad_agents)
{
    ss_scenario *scenario = ss_scenario_create(NULL);
    ss_agent agent = ss_agent_defaults((ss_vec2){0, 0});
    ss_goal goal = {{1, 1, 1, 1}, NAN};
    ss_error err;
    cr_expect_eq(ss_scenario_add_agent(scenario, agent, &goal, 0, &err), SS_EINPUT);
    agent.radius = -1;
    cr_expect_eq(ss_scenario_add_agent(scenario, agent, &goal, 1, &err), SS_EINPUT);
    SS_EXPECT_CONTAINS(err.message, "radius must be above 0 m, got -1");
    agent = ss_agent_defaults((ss_vec2){INFINITY, 0});
    cr_expect_eq(ss_scenario_add_agent(scenario, agent, &goal, 1, &err), SS_EINPUT);
    cr_expect_eq(scenario->agent_count + scenario->goal_count, 0);
    ss_scenario_free(scenario);
}
