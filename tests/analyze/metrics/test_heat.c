/* The heat map of a run that is worked on paper. */
#include "analyze/metrics/heat.h"
#include "tests/support/support.h"

/* The agent walks at the cheapest speed, but stands at x = 5 m for 3 s. */
Test(heat, a_wait_costs_its_time_and_effort_where_it_happens)
{
    const double speed = sqrt(2.23 / 1.26), arrival = 5 / speed;
    ss_scenario *scenario = ss_scenario_create(NULL);
    ss_trajectory run = {0};
    SS_ASSERT_OK(ss_scenario_add_agent(scenario, ss_agent_defaults((ss_vec2){0, 0}),
                                       &(ss_goal){ss_box_at((ss_vec2){20, 0}), NAN}, 1, &err));
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    SS_ASSERT_OK(ss_trajectory_add_track(&run, 0, &err));
    for (int k = 0; k <= 150; k++)
        SS_ASSERT_OK(ss_track_add(run.tracks,
                                  (ss_sample){arrival * k / 50 + (k > 50 ? 3 - arrival / 50 : 0),
                                              {(k - (k > 50)) / 10.0, 0}},
                                  &err));
    ss_heat one = {.cell_size = 0.5}, total = {.cell_size = 0.5};
    SS_ASSERT_OK(ss_heat_of_run(scenario, &run, &one, &err));
    for (int64_t index = 7; index < 17; index++)
        SS_ASSERT_OK(ss_heat_add_run(&total, &one, index, &err));
    ss_heat_place places[2];
    cr_assert_eq(ss_heat_worst_places(&total, SS_HEAT_STALL, places, 2), 1);
    cr_expect_float_eq(ss_distance(places[0].centre, (ss_vec2){5, 0}), 0, 1e-9);
    const ss_heat_cell *cell = places[0].cell;
    cr_expect(cell->passing == 10 && cell->worst_index[SS_HEAT_STALL] == 7);
    cr_expect_float_eq(ss_heat_value(cell, SS_HEAT_STALL), 10 * 3.0 / (10 + 10), 1e-9);
    cr_expect_float_eq(ss_heat_value(cell, SS_HEAT_EFFORT), 10 * 3 * 2.23 / (10 + 10), 1e-6);
    cr_expect_eq(ss_heat_value(cell, SS_HEAT_COLLISIONS), 0);
    ss_heat_free(&one);
    ss_heat_free(&total);
    ss_trajectory_free(&run);
    ss_scenario_free(scenario);
}
