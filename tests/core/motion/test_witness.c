#include "core/motion/witness.h"
#include "tests/support/support.h"

/* Each case is worked on paper. Radii are 0.5 m and desired speeds 1 m/s, so a step may be up to
 * 0.06 m long, and may differ from the one before by 0.01 m. */

static ss_scenario *scenario;
static size_t offset[3];
static ss_vec2 position[2000];
static ss_witness witness = {0, offset, position};

static void set_up(void)
{
    scenario = ss_scenario_create(NULL);
}

static void tear_down(void)
{
    ss_scenario_free(scenario);
}

TestSuite(witness, .init = set_up, .fini = tear_down);

/* Adds an agent that faces +x or -x and moves along that axis at `speed` m/s for `steps`. */
static void add_walker(ss_vec2 start, double initial_speed, double speed, size_t steps,
                       const ss_goal *goals, size_t goal_count)
{
    ss_agent agent = ss_agent_defaults(start);
    agent.speed = 1;
    agent.heading = speed < 0 ? M_PI : 0;
    agent.initial_speed = initial_speed;
    SS_ASSERT_OK(ss_scenario_add_agent(scenario, agent, goals, goal_count, &err));
    size_t first = offset[witness.agent_count++];
    for (size_t i = 0; i <= steps; i++)
        position[first + i] = (ss_vec2){start.x + speed * 0.05 * (double)i, start.y};
    offset[witness.agent_count] = first + steps + 1;
}

static ss_goal goal_at(double x, double y)
{
    return (ss_goal){{x, y, x, y}, NAN};
}

/* From (0, 0) until it touches (4.5, 0), at x = 4. */
static void add_plain_walker(double initial_speed, double speed, size_t steps)
{
    ss_goal goal = goal_at(4.5, 0);
    add_walker((ss_vec2){0, 0}, initial_speed, speed, steps, &goal, 1);
}

static void expect_verdict(const char *expected)
{
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    ss_witness_fault fault = ss_witness_check(scenario, &witness);
    char text[200];
    ss_witness_describe(&fault, text, sizeof text);
    SS_EXPECT_CONTAINS(text, expected);
    cr_expect_eq(fault.rule == SS_WITNESS_VALID, ss_test_contains(text, "no rule"));
}

Test(witness, runs_from_the_start_to_the_arrival)
{
    add_plain_walker(1, 1, 81);
    expect_verdict("agent 0 has positions after its arrival at 4.00 s");
    offset[1]--;
    expect_verdict("no rule");
    offset[1]--;
    expect_verdict("agent 0 stops at 3.95 s and has not reached its goal 0");
    position[0].y = 1e-5;
    expect_verdict("agent 0 does not begin at its start");
    offset[1] = 0;
    expect_verdict("agent 0 does not begin at its start");
    witness.agent_count = 0;
    expect_verdict("the witness has 0 agents, and the scenario has 1");
}

Test(witness, may_reach_the_top_speed_but_not_pass_it)
{
    add_plain_walker(1.2, 1.2, 67);
    expect_verdict("no rule");
    position[67].x += 0.0005;
    expect_verdict("agent 0 moves at 1.21 m/s at 3.35 s; its limit is 1.2 m/s");
    position[10].y = NAN;
    expect_verdict("at 0.50 s; its limit");
}

Test(witness, acceleration_counts_from_the_initial_velocity_and_in_any_direction)
{
    add_plain_walker(0.8, 1, 80);
    expect_verdict("no rule");
    position[40].y = 0.0051;
    expect_verdict("agent 0 accelerates at 4.08 m/s^2 at 2.05 s");
    scenario->agents[0].initial_speed = 0.79;
    expect_verdict("agent 0 accelerates at 4.2 m/s^2 at 0.05 s");
}

Test(witness, arrives_within_two_thirds_of_the_time_limit)
{
    add_plain_walker(0, 0.2, 400); /* the time limit is 3 * 4.5 + 10 + 1 s */
    expect_verdict("agent 0 arrives at 20.00 s; two thirds of the time limit is 16.333 s");
}

Test(witness, goals_count_in_their_order)
{
    const ss_goal goals[] = {goal_at(4.5, 0), goal_at(2, 0)};
    add_walker((ss_vec2){0, 0}, 1, 1, 80, goals, 2);
    expect_verdict("has not reached its goal 1");
}

Test(witness, each_goal_has_its_own_speed_limit)
{
    const ss_goal goals[] = {goal_at(2.5, 0), {{4.5, 0, 4.5, 0}, 0.5}};
    add_walker((ss_vec2){0, 0}, 1, 1, 80, goals, 2);
    expect_verdict("moves at 1 m/s at 2.05 s; its limit is 0.6 m/s");
}

/* The two are level halfway between two frames. In both frames they are 0.05 m apart along x, so
 * at 0.9985 m apart along y their distance there is 0.99975 m, which is no collision. */
static void pass_at(double y)
{
    ss_goal goal = goal_at(-0.45, y);
    add_plain_walker(1, 1, 80);
    add_walker((ss_vec2){4.05, y}, 1, -1, 80, &goal, 1);
}

Test(witness, agents_may_overlap_by_a_millimetre)
{
    pass_at(0.9991);
    expect_verdict("no rule");
}

Test(witness, an_overlap_between_two_frames_is_found)
{
    pass_at(0.9985);
    expect_verdict("agent 0 overlaps agent 1 by 0.0015 m at 2.05 s");
}

Test(witness, an_agent_is_gone_after_its_arrival)
{
    ss_goal goal = goal_at(2, 0);
    add_plain_walker(1, 1, 80);
    add_walker((ss_vec2){2, 0}, 0, 0, 0, &goal, 1);
    expect_verdict("no rule");
}

Test(witness, a_corner_that_is_cut_between_two_frames_is_found)
{
    /* In the frames at x = 2 and 2.05 the tip is 0.49942 m away. */
    const ss_vec2 spike[] = {{2.025, 0.4988}, {2.5, 3}, {1.5, 3}};
    SS_ASSERT_OK(ss_map_add_circle(scenario->map, (ss_vec2){1, -1.4991}, 1, &err));
    SS_ASSERT_OK(ss_map_add_polygon(scenario->map, spike, 3, &err));
    add_plain_walker(1, 1, 80);
    expect_verdict("agent 0 overlaps obstacle 1 by 0.0012 m at 2.05 s");
}
