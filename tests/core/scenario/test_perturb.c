#include "analyze/stats/statistics.h"
#include "core/scenario/difference.h"
#include "core/scenario/perturb.h"
#include "tests/support/support.h"

/* A row of five discs along a wall, with gaps of a hundredth of a radius, and one in the open. */
static ss_scenario *crowded(double radius)
{
    ss_scenario *scenario = ss_scenario_create(NULL);
    SS_ASSERT_OK(ss_map_add_box(scenario->map, (ss_box){-20, -1, 20, -1.01 * radius}, &err));
    for (int i = 0; i < 6; i++) {
        ss_agent agent =
            ss_agent_defaults(i < 5 ? (ss_vec2){2.01 * radius * i, 0} : (ss_vec2){0, 5});
        agent.radius = radius;
        const ss_goal goals[] = {{ss_box_at((ss_vec2){i, 8}), NAN},
                                 {ss_box_at((ss_vec2){i, 12}), 0.5}};
        SS_ASSERT_OK(ss_scenario_add_agent(scenario, agent, goals, 2, &err));
    }
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    return scenario;
}

static void expect_no_overlap(const ss_scenario *scenario, double radius)
{
    for (size_t i = 0; i < scenario->agent_count; i++) {
        cr_assert_geq(scenario->agents[i].start.y, -0.01 * radius - 1e-9);
        for (size_t k = 0; k < i; k++)
            cr_assert_geq(ss_distance(scenario->agents[i].start, scenario->agents[k].start),
                          2 * radius);
    }
}

static void expect_changes_up_to(double radius, double farthest)
{
    ss_scenario *scenario = crowded(radius);
    ss_tally shifts = {0}, free_shifts = {0}, factors = {0};
    for (uint64_t number = 1; number <= 400; number++) {
        ss_scenario *repeat = NULL;
        SS_ASSERT_OK(ss_scenario_repeat(scenario, 1, "row", number, &repeat, &err));
        expect_no_overlap(repeat, radius);
        for (size_t i = 0; i < 6; i++) {
            const ss_agent *agent = &repeat->agents[i];
            ss_tally_add(i < 5 ? &shifts : &free_shifts,
                         ss_distance(agent->start, scenario->agents[i].start));
            ss_tally_add(&factors, agent->speed / 1.33);
            cr_assert_float_eq(repeat->goals[2 * i + 1].speed / 0.5, agent->speed / 1.33, 1e-12);
        }
        ss_scenario_free(repeat);
    }
    cr_expect(shifts.most <= farthest && shifts.most > 0.9 * farthest &&
              free_shifts.most <= farthest);
    /* A uniform point of a disc lies two thirds of the radius from its centre, on average. */
    cr_expect_float_eq(ss_tally_mean(&free_shifts), 2 * farthest / 3, 0.04 * farthest);
    cr_expect(factors.least >= 0.98 && factors.least < 0.981);
    cr_expect(factors.most <= 1.02 && factors.most > 1.019);
    ss_scenario_free(scenario);
}

Test(repeats, starts_move_up_to_4_cm_into_no_overlap_and_speeds_change_up_to_2_percent)
{
    expect_changes_up_to(0.5, 0.04);
    expect_changes_up_to(0.05, 0.01);
}

Test(repeats, the_seed_the_name_and_the_number_decide_a_repeat)
{
    const struct {
        uint64_t seed, number;
        const char *category;
        int64_t index;
    } keys[] = {{1, 1, "a", 0}, {1, 1, "a", 0}, {2, 1, "a", 0}, {1, 2, "a", 0},
                {1, 1, "b", 0}, {1, 1, "a", 1}, {1, 0, "a", 0}};
    ss_scenario *scenario = crowded(0.5), *made[7];
    ss_scenario_difference found;
    for (size_t i = 0; i < 7; i++) {
        scenario->index = keys[i].index;
        SS_ASSERT_OK(ss_scenario_repeat(scenario, keys[i].seed, keys[i].category, keys[i].number,
                                        &made[i], &err));
        cr_expect_eq(ss_distance(made[0]->agents[5].start, made[i]->agents[5].start) > 0, i > 1,
                     "%zu", i);
    }
    cr_expect_not(ss_scenarios_differ(scenario, made[6], &found));
    /* Stored studies rest on these draws, so they must never change. */
    cr_expect_str_eq(ss_test_format("%.9f %.9f %.9f", made[0]->agents[5].start.x,
                                    made[0]->agents[5].start.y, made[0]->agents[5].speed),
                     "0.019035966 4.995399224 1.328235246");
    for (size_t i = 0; i < 7; i++)
        ss_scenario_free(made[i]);
    ss_scenario_free(scenario);
}
