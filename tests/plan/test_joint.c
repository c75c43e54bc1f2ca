#include "core/base/array.h"
#include "study/parallel/dispatch.h"
#include "tests/support/scenario_files.h"
#include "tests/support/sim_support.h"

typedef struct planned {
    ss_scenario *scenario;
    ss_joint_run run;
} planned;

static planned plan_json(const char *agents, const char *obstacles)
{
    const char *json = ss_test_format("{\"agents\": [%s], \"obstacles\": [%s]}", agents, obstacles);
    planned made = {.scenario = ss_test_load(ss_test_write("plan.json", json), NULL)};
    SS_ASSERT_OK(ss_scenario_plan(made.scenario, &err));
    SS_ASSERT_OK(ss_run_joint(made.scenario, 1, &made.run, &err));
    return made;
}

static void free_planned(planned *made)
{
    ss_witness_free(&made->run.witness);
    ss_scenario_free(made->scenario);
}

/* The outcome comes from the scorer, which shares no code with the planner or the checker. */
static void assert_witness(const ss_scenario *scenario, const ss_joint_run *run)
{
    cr_assert_eq(run->verdict, SS_JOINT_FOUND, "scenario %lld", (long long)scenario->index);
    cr_expect_eq(ss_witness_check(scenario, &run->witness).rule, SS_WITNESS_VALID);
    cr_expect_eq(run->outcome.arrived, scenario->agent_count);
    cr_expect_eq(run->outcome.collisions, 0);
}

static planned solve_json(const char *agents, const char *obstacles)
{
    planned made = plan_json(agents, obstacles);
    assert_witness(made.scenario, &made.run);
    return made;
}

static void expect_solved(const char *agents, const char *obstacles, double least_quality)
{
    planned made = solve_json(agents, obstacles);
    cr_expect_geq(made.run.outcome.quality, least_quality, "%g: %s", made.run.outcome.quality,
                  agents);
    free_planned(&made);
}

static void expect_verdict(const char *agents, const char *obstacles, ss_joint_verdict verdict)
{
    planned made = plan_json(agents, obstacles);
    cr_expect_eq(made.run.verdict, verdict, "%d: %.200s", made.run.verdict, agents);
    cr_expect(made.run.witness.offset == NULL && made.run.outcome.arrived == 0);
    cr_expect(made.run.outcome.quality == 0 && !made.run.outcome.solved);
    free_planned(&made);
}

/* The box around everyone's positions. */
static ss_box walked_box(const ss_witness *witness)
{
    ss_box box = SS_EMPTY_BOX;
    for (size_t i = 0; i < witness->offset[witness->agent_count]; i++)
        box = ss_box_union(box, ss_box_at(witness->position[i]));
    return box;
}

#define SWAP "{\"start\": [-5, 0], \"goal\": [5, 0]}, {\"start\": [5, 0], \"goal\": [-5, 0]}"
#define LANE_FLOOR_AND_ENDS                                                                        \
    "{\"box\": [-7, -1, 7, -0.65]}, {\"box\": [-7, -1, -6, 3]}, {\"box\": [6, -1, 7, 3]}"

Test(joint, a_lone_agent_walks_at_the_speed_of_least_effort)
{
    /* Starting from rest at 4 m/s^2 wastes about 0.25 of 32 J/kg. */
    expect_solved("{\"start\": [0, 0], \"goal\": [8, 6]}", "", 0.98);
    expect_solved("{\"start\": [0, 0], \"goal\": [8, 6], \"speed\": 2}", "", 0.98);
    /* At its top speed of 0.36 m/s its quality would be 3.3525 / (2.23 / 0.36 + 1.26 * 0.36). */
    expect_solved("{\"start\": [0, 0], \"goal\": [4, 3], \"speed\": 0.3}", "", 0.95 * 0.504);
}

Test(joint, two_agents_pass_side_by_side_in_a_passage_just_wide_enough)
{
    expect_solved(SWAP, "{\"box\": [-9, -2, 9, -1.03]}, {\"box\": [-9, 1.03, 9, 2]}", 0.97);
}

Test(joint, one_agent_waits_in_a_passing_place)
{
    planned made = solve_json(SWAP, LANE_FLOOR_AND_ENDS
                              ", {\"box\": [-7, 0.65, 1, 3]}, {\"box\": [2.3, 0.65, 7, 3]},"
                              "{\"box\": [-7, 1.9, 7, 3]}");
    cr_expect_geq(walked_box(&made.run.witness).ymax, 0.849); /* 1 m from y = -0.15 */
    free_planned(&made);
}

Test(joint, one_agent_backs_out_of_a_dead_end)
{
    planned made = solve_json(
        "{\"start\": [2, 0], \"goal\": [5.4, 0]}, {\"start\": [4, 0], \"goal\": [-4, 0]}",
        "{\"box\": [0, 0.65, 7, 3]}, {\"box\": [0, -3, 7, -0.65]}, "
        "{\"box\": [6, -3, 7, 3]}");
    double leftmost = INFINITY;
    for (size_t i = 0; i < made.run.witness.offset[1]; i++)
        leftmost = ss_min(leftmost, made.run.witness.position[i].x);
    cr_expect_lt(leftmost, 0);
    free_planned(&made);
}

Test(joint, an_agent_that_has_arrived_no_longer_blocks_a_lane)
{
    expect_solved("{\"start\": [-5, 0], \"goal\": [5, 0]}, {\"start\": [2, 0], \"goal\": [-1, 0]},"
                  "{\"start\": [4, 0], \"goal\": [4, 0.1]}",
                  LANE_FLOOR_AND_ENDS ", {\"box\": [-7, 0.65, 7, 3]}", 0.95);
}

Test(joint, it_handles_every_shape_goal_sequences_and_initial_speeds)
{
    expect_solved("{\"start\": [-5, 0], \"heading\": 3, \"initial_speed\": 1.5, \"goals\": [[5, 0],"
                  " {\"box\": [-1, 4, 1, 5], \"speed\": 0.6}, [-5, 0]]},"
                  "{\"start\": [5, 0], \"goal\": {\"box\": [-7, -3, -6, 3]}, \"radius\": 0.2},"
                  "{\"start\": [0, -5], \"goal\": [0, 5], \"radius\": 0.9, \"speed\": 2}",
                  "{\"circle\": [0, 0, 1]}, {\"polygon\": [[2, -2], [3, 0], [2, 2], [2.5, 0]]},"
                  "{\"box\": [-3, -1, -2.5, 1]}",
                  0.85);
}

Test(joint, it_scales_to_small_robots_and_far_coordinates)
{
    expect_solved("{\"start\": [-1, 0], \"goal\": [1, 0], \"radius\": 0.05, \"speed\": 0.2},"
                  "{\"start\": [1, 0], \"goal\": [-1, 0], \"radius\": 0.05, \"speed\": 0.2}",
                  "{\"box\": [-0.3, 0.07, 0.3, 2]}, {\"box\": [-0.3, -2, 0.3, -0.07]}", 0.25);
    expect_solved("{\"start\": [500000, 4e6], \"goal\": [500010, 4e6]},"
                  "{\"start\": [500010, 4e6], \"goal\": [500000, 4e6]}",
                  "", 0.97);
}

Test(joint, it_slows_agents_that_could_not_turn_in_time)
{
    expect_solved("{\"start\": [-5, 0], \"goal\": [5, 0], \"speed\": 25},"
                  "{\"start\": [5, 0], \"goal\": [-5, 0], \"speed\": 25}",
                  "{\"circle\": [0, 0, 2]}", 0.5);
}

Test(joint, an_empty_scenario_has_an_empty_witness)
{
    planned made = {.scenario = ss_scenario_create(NULL)};
    SS_ASSERT_OK(ss_scenario_plan(made.scenario, &err));
    SS_ASSERT_OK(ss_run_joint(made.scenario, 1, &made.run, &err));
    assert_witness(made.scenario, &made.run);
    free_planned(&made);
}

Test(joint, with_no_witness_nobody_arrives)
{
    const char *closed_lane = LANE_FLOOR_AND_ENDS ", {\"box\": [-7, 0.65, 7, 3]}";
    /* Even with the other against the lane's end, each agent stays 0.4 m short of its goal. */
    expect_verdict(
        "{\"start\": [-5, 0], \"goal\": [5.4, 0]}, {\"start\": [5, 0], \"goal\": [-5.4, 0]}",
        closed_lane, SS_JOINT_NOT_FOUND);
    expect_verdict("{\"start\": [0, 0], \"goal\": [0, 9]}", closed_lane, SS_JOINT_IMPOSSIBLE);
    expect_verdict("{\"start\": [0, 0.2], \"goal\": [4, 0]}", closed_lane, SS_JOINT_IMPOSSIBLE);
    expect_verdict(SWAP ", {\"start\": [5, 0.99], \"goal\": [0, 9]}", "", SS_JOINT_IMPOSSIBLE);
    expect_verdict("{\"start\": [0, 0], \"goal\": [9, 0], \"initial_speed\": 1.9}", "",
                   SS_JOINT_IMPOSSIBLE);
}

Test(joint, what_is_too_large_is_refused)
{
    const char *crowd = SWAP;
    for (int i = 1; i <= 63; i++)
        crowd = ss_test_format("%s, {\"start\": [0, %d], \"goal\": [5, %d]}", crowd, 2 * i, 2 * i);
    expect_verdict(crowd, "", SS_JOINT_TOO_LARGE);
    expect_verdict("{\"start\": [0, 0], \"goal\": [400, 400]}", "", SS_JOINT_TOO_LARGE);
    expect_verdict("{\"start\": [0, 0], \"goal\": [9, 0], \"speed\": 0.001}", "",
                   SS_JOINT_TOO_LARGE);
}

Test(joint, drawn_scenarios_get_good_witnesses_with_the_same_bits_each_time)
{
    const struct {
        const char *category;
        double quality;
    } cases[] = {{"group-confusion-obstacle", 0.95}, {"narrow-crossings", 0.95},
                 {"representative", 0.95},           {"two-way-door", 0.7},
                 {"one-lane-passage", 0.7},          {"dead-end", 0.7}};
    for (size_t c = 0; c < SS_COUNT(cases); c++) {
        ss_scenario_list list = ss_test_generate(cases[c].category, 3);
        double sum = 0;
        for (size_t i = 0; i < list.count; i++) {
            ss_joint_run run, again;
            SS_ASSERT_OK(ss_run_joint(list.items[i], 1, &run, &err));
            SS_ASSERT_OK(ss_run_joint(list.items[i], 1, &again, &err));
            assert_witness(list.items[i], &run);
            size_t rows = run.witness.offset[run.witness.agent_count];
            cr_assert_eq(again.witness.offset[run.witness.agent_count], rows);
            cr_expect_arr_eq(run.witness.position, again.witness.position, rows * sizeof(ss_vec2));
            sum += run.outcome.quality;
            ss_witness_free(&run.witness);
            ss_witness_free(&again.witness);
        }
        cr_expect_geq(sum / 3, cases[c].quality, "%s: %g", cases[c].category, sum / 3);
        ss_scenario_list_free(&list);
    }
}
