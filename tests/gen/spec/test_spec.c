/* Users' specs and constraints. */
#include "complexity/steerplex/weights.h"
#include "core/base/array.h"
#include "gen/sample/sweep.h"
#include "gen/spec/category.h"
#include "tests/support/support.h"

#include <stdlib.h>

#define HEAD "[category]\nname = mine\n"
#define WALKER "[agents]\nstart = point(0, 0)\ngoal = point(5, 0)\n"
#define FREE "[rules]\ninteraction = none\ncollision = no\n"

static ss_category *parse(const char *text)
{
    ss_category *category = NULL;
    SS_ASSERT_OK(ss_category_parse(text, "s.ini", &category, &err));
    return category;
}

static ss_category *constrained(const char *name, const char *where)
{
    ss_category *category = NULL;
    SS_ASSERT_OK(ss_category_builtin(name, &category, &err));
    SS_ASSERT_OK(ss_category_where(category, where, &err));
    return category;
}

static ss_scenario *make(const ss_category *category, uint64_t seed, int64_t index)
{
    ss_scenario *scenario = NULL;
    SS_ASSERT_OK(ss_category_generate(category, seed, index, &scenario, &err));
    cr_assert_eq(scenario->index, index);
    return scenario;
}

static ss_scenario *make_from(const char *text)
{
    ss_category *category = parse(text);
    ss_scenario *scenario = make(category, 1, 0);
    ss_category_free(category);
    return scenario;
}

static double fingerprint(const ss_category *category, uint64_t seed, int64_t index)
{
    ss_scenario *s = NULL;
    double sum = ss_category_generate(category, seed, index, &s, NULL) == SS_OK ? 0 : NAN;
    for (size_t i = 0; s && i < s->agent_count; i++)
        sum += s->agents[i].start.x + s->agents[i].heading + s->routes[i].path.length;
    ss_scenario_free(s);
    return sum;
}

Test(spec, a_scenario_depends_on_seed_and_index_alone)
{
    enum { COUNT = 40 };
    ss_category *category = NULL;
    SS_ASSERT_OK(ss_category_builtin("representative", &category, &err));
    ss_category *again = parse(ss_category_text(category));
    double threaded[COUNT];
#pragma omp parallel for num_threads(3) schedule(dynamic)
    for (int i = COUNT - 1; i >= 0; i--)
        threaded[i] = fingerprint(category, 5, i);
    for (int i = 0; i < COUNT; i++) {
        cr_expect_eq(fingerprint(again, 5, i), threaded[i]);
        cr_expect_neq(fingerprint(again, 6, i), threaded[i]);
    }
    ss_category_free(category);
    ss_category_free(again);
}

Test(spec, the_example_keeps_its_ranges)
{
    ss_category *category = NULL;
    SS_ASSERT_OK(ss_category_read(SS_SOURCE_DIR "/examples/doorway.ini", &category, &err));
    for (int i = 0; i < 50; i++) {
        ss_scenario *s = make(category, 1, i);
        const ss_obstacle *obstacles = s->map->obstacles;
        double door = obstacles[0].box.ymin - obstacles[1].box.ymax;
        cr_expect(door >= 1.8 && door <= 3 && obstacles[0].box.ymin == door / 2);
        for (size_t k = 2; k < s->map->obstacle_count; k++)
            cr_expect_eq(obstacles[k].shape, SS_SHAPE_CIRCLE);
        const ss_agent *first = s->agents, *last = first + s->agent_count - 1;
        cr_expect(first->radius >= 0.25 && first->radius <= 0.35 && first->speed >= 1.1 &&
                  first->speed <= 1.6 && first->radius != first[1].radius);
        cr_expect(last->group == 1 && last->radius == 0.3 && last->speed == 1.33);
        cr_expect_eq(s->goals[last->first_goal].box.ymax, 4);
        ss_scenario_free(s);
    }
    ss_category_free(category);
}

Test(spec, goal_sequences_turn_with_their_start)
{
    ss_scenario *s = make_from(HEAD "[agents]\nstart = point(1, 0)\ngoal = offset(3, 4)\n"
                                    "goal = opposite(0)\nturn = 90\nspeed = 2\n"
                                    "[obstacle]\nat = point(20, 0)\n"
                                    "shape = polygon(0, 0, 2, 0, 0, 1)\n");
    cr_expect(s->agents->start.x == 0 && s->agents->start.y == 1);
    cr_expect(s->goals[0].box.xmin == -4 && s->goals[0].box.ymin == 4);
    cr_expect(s->goals[1].box.xmin == 4 && s->goals[1].box.ymin == -4);
    cr_expect_float_eq(s->routes->duration, (5 + 8 * sqrt(2)) / 2, 1e-9);
    cr_expect_float_eq(s->agents->heading, atan2(3, -4), 1e-9);
    cr_expect(s->routes->goal_turn[0] == 1 && s->routes->goal_turn[1] == 2);
    cr_expect(s->map->vertex_count == 3 && s->map->vertices[1].x == 22);
    ss_scenario_free(s);
}

Test(spec, ignores_case_spacing_quotes_comments_and_line_length)
{
    ss_scenario *s = make_from(ss_test_format(
        "; top\r\n[ Category ]\r\n  NAME:\u00a0\"mine\" # note\r\n\t[AGENTS the walker] ; note\r\n"
        "  Start = POINT(0,%300s 2)\r\n    goal = point(5, 0)",
        ""));
    cr_expect_eq(s->agents->start.y, 2);
    ss_scenario_free(s);
}

Test(spec, an_optional_group_is_there_when_another_needs_it)
{
    ss_category *category =
        parse(HEAD "[group]\ncount = 2\nstart = box(-6, -1, -4, 1)\ngoal = offset(10, 0)\n"
                   "[group]\ncount = 0 to 1\nstart = point(5, 0)\ngoal = point(-5, 0)\n");
    for (int i = 0; i < 10; i++) {
        ss_scenario *s = make(category, 1, i);
        cr_expect_eq(s->agent_count, 3);
        ss_scenario_free(s);
    }
    ss_category_free(category);
}

Test(spec, obstacles_keep_their_gap)
{
    ss_scenario *s = make_from(HEAD WALKER "[obstacle]\ncount = 20\nat = box(10, 0, 25, 15)\n"
                                           "shape = block(1, 1)\ngap = 1\n");
    cr_assert_eq(s->map->obstacle_count, 20);
    for (size_t i = 0; i < 20; i++)
        for (size_t j = 0; j < i; j++) {
            ss_box grown = ss_box_grow(s->map->obstacles[i].box, 0.5);
            ss_vec2 centre = ss_box_centre(s->map->obstacles[j].box);
            cr_expect_geq(ss_distance(centre, ss_box_nearest(grown, centre)), 1);
        }
    ss_scenario_free(s);
}

Test(spec, makes_crowds_of_thousands)
{
    ss_scenario *s = make_from(HEAD "[group]\ncount = 1500\nstart = box(-70, -35, -2, 35)\n"
                                    "goal = offset(72, 0)\n"
                                    "[group]\ncount = 1500\nstart = box(2, -35, 70, 35)\n"
                                    "goal = area(-71, -35, -70, 35)\n");
    cr_assert_eq(s->agent_count, 3000);
    double nearest = INFINITY;
    for (size_t i = 0; i < s->agent_count; i++)
        for (size_t j = 0; j < i; j++)
            nearest = ss_min(nearest, ss_distance(s->agents[i].start, s->agents[j].start));
    cr_expect(nearest >= 1.1 && nearest < 1.101, "%g", nearest);
    ss_scenario_free(s);
}

Test(spec, sweeps_rule_out_many_pairs_but_none_that_meet)
{
    enum { COUNT = 150 };
    ss_scenario *s = make_from(HEAD "[agents]\ncount = 150\nstart = box(-25, -25, 25, 25)\n"
                                    "goal = box(-25, -25, 25, 25)\ngoal = offset(0, -5 to 5)\n"
                                    "radius = 0.2 to 1.3\nspeed = 0.5 to 3\n"
                                    "[obstacle]\nshape = block(10, 4)\n");
    static ss_sweep sweeps[COUNT];
    int ruled_out = 0;
    for (size_t a = 0; a < COUNT; a++) {
        sweeps[a] = ss_sweep_of(s, a, 3);
        for (size_t b = 0; b < a; b++) {
            if (ss_sweeps_meet(&sweeps[a], &sweeps[b]))
                continue;
            cr_assert_not(ss_agents_interact(s, a, b) || ss_agents_would_collide(s, a, b));
            ruled_out++;
        }
    }
    cr_expect_gt(ruled_out, COUNT * COUNT / 4);
    ss_scenario_free(s);
}

Test(spec, names_the_line_and_the_cause)
{
    static const char *const cases[][2] = {
        {"", "s.ini:1: a spec needs a [group] or [agents]"},
        {"name = a\n", "s.ini:1: a spec starts with the line [category]"},
        {WALKER, "s.ini:1: a spec has one [category] section"},
        {"[category]\n" WALKER, "s.ini:1: [category] needs the key 'name'"},
        {"[category]\nname = ../up\n", "s.ini:2: '../up' cannot name a category"},
        {"[category]\nname = a/b\n", "cannot name a category"},
        {"[category]\nname = -rf\n", "cannot name a category"},
        {HEAD "name = twice\n", "s.ini:3: 'name' is given twice"},
        {HEAD "[grup]\n", "s.ini:3: unknown section 'grup'; did you mean 'group'?"},
        {HEAD "[group\n", "s.ini:3: expected '[section]' or 'key = value'"},
        {HEAD "\n[group]\ncount 3", "s.ini:5: expected '[section]' or 'key = value'"},
        {HEAD "[obstacle]\n" WALKER, "s.ini:3: [obstacle] needs the key 'shape'"},
        {HEAD WALKER "raduis = 1\n", "s.ini:6: unknown key 'raduis'; did you mean 'radius'?"},
        {HEAD WALKER "count = 2-5\n", "s.ini:6: a count is a whole number"},
        {HEAD WALKER "count = 1e9\n", "s.ini:6: a count is a whole number"},
        {HEAD WALKER "radius = 0,5\n", "decimals are written with a point"},
        {HEAD WALKER "radius = 0.3-0.5\n", "a range is written 'A to B'"},
        {HEAD WALKER "speed = 1 m/s\n", "s.ini:6:11: expected 'to' or the end of the line"},
        {HEAD WALKER "goal = bx(0, 0, 1, 1)\n", "s.ini:6: unknown form 'bx'; did you mean 'box'?"},
        {HEAD WALKER "goal = box(0, 0, 1)\n", "expected box(xmin, ymin, xmax, ymax), found 3"},
        {HEAD WALKER "goal = box(0, 2, 1, 1)\n", "s.ini:6: the order of a box"},
        {HEAD WALKER "goal = point(1 / 0, 0)\n", "s.ini:6: number 1 is undefined"},
        {HEAD "let width = 2\n" WALKER "speed = widht\n", "s.ini:7:9: unknown name 'widht'; did"},
        {HEAD "let = 2\n", "s.ini:3: expected 'let NAME = value'"},
        {HEAD WALKER "[obstacle]\nshape = polygon(0,0, 1,1, 1,0, 0,1)\n", "s.ini:7: a polygon"},
        {HEAD WALKER "[rules]\ninteraction = referense\n", "did you mean 'reference'?"},
        {HEAD WALKER "[rules]\nrequire = f_ic > 2\n", "s.ini:7:11: unknown name 'f_ic'"},
        {HEAD WALKER FREE FREE, "s.ini:9: [rules] is already on line 6"},
        {HEAD "[group]\ncount = 9\nstart = box(0,0,9,9)\ngoal = point(0,0)", "interaction = none"},
    };
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        ss_error err;
        ss_category *category = NULL;
        ss_scenario *scenario = NULL;
        ss_status status = ss_category_parse(cases[i][0], "s.ini", &category, &err);
        if (status == SS_OK)
            status = ss_category_generate(category, 1, 0, &scenario, &err);
        cr_assert(status == SS_EINPUT && !scenario, "%s", cases[i][1]);
        SS_EXPECT_CONTAINS(err.message, cases[i][1]);
        ss_category_free(category);
    }
}

Test(spec, suggests_a_builtin_category)
{
    ss_error err;
    ss_category *category = NULL;
    cr_expect_eq(ss_category_builtin("narow-passages", &category, &err), SS_EUSAGE);
    SS_EXPECT_CONTAINS(err.message, "did you mean 'narrow-passages'?");
}

Test(where, holds_for_every_scenario_kept)
{
    ss_category *category = constrained("representative", "(f_ci > 200 or obstacles < 18) and "
                                                          "agents <= 5 and complexity > 60");
    ss_weights paper = ss_weights_paper();
    for (int i = 0; i < 30; i++) {
        ss_scenario *s = make(category, 1, i);
        double f[SS_FEATURE_COUNT];
        SS_ASSERT_OK(ss_features_compute(s, SS_PATHS_EXACT, f, &err));
        cr_expect(f[SS_F_CI] > 200 || s->map->obstacle_count < 18);
        cr_expect(s->agent_count <= 5 && ss_complexity_score(&paper, f) > 60);
        ss_scenario_free(s);
    }
    ss_category_free(category);
}

/* Expects about equal shares of the agent counts from `least` to `most`, and no others. */
static void expect_counts(const char *where, size_t least, size_t most)
{
    enum { EACH = 100 };
    ss_category *category = constrained("agent-interactions", where);
    int tally[11] = {0};
    for (size_t i = 0; i < EACH * (most - least + 1); i++) {
        ss_scenario *s = make(category, 1, (int64_t)i);
        tally[s->agent_count]++;
        ss_scenario_free(s);
    }
    for (size_t count = 0; count < SS_COUNT(tally); count++)
        cr_expect(count < least || count > most ? tally[count] == 0 : abs(tally[count] - EACH) < 35,
                  "%s: %d with %zu agents", where, tally[count], count);
    ss_category_free(category);
}

Test(where, leaves_the_allowed_counts_uniform)
{
    expect_counts("agents >= 4 and groups < 8", 4, 7);
    expect_counts("f_i_ref > 5 * (agents - 1) and agents < 5", 2, 4);
}

Test(where, finds_the_large_counts_that_a_feature_needs)
{
    ss_category *category = constrained("agent-interactions", "f_i > 150");
    for (int i = 0; i < 10; i++) {
        ss_scenario *s = make(category, 1, i);
        cr_expect_geq(s->agent_count, 5);
        ss_scenario_free(s);
    }
    ss_category_free(category);
}

Test(where, a_wrong_expression_changes_nothing)
{
    ss_error err;
    ss_category *category = parse(HEAD WALKER);
    cr_expect_eq(ss_category_where(category, "agents > 5 and f_i", &err), SS_EUSAGE);
    SS_EXPECT_CONTAINS(err.message, "--where:1:16: 'f_i' is not a condition");
    cr_expect_eq(ss_category_where(category, "agnets > 5", &err), SS_EUSAGE);
    SS_EXPECT_CONTAINS(err.message, "did you mean 'agents'?");
    ss_scenario_free(make(category, 1, 0));
    ss_category_free(category);
}

static void expect_unmet(ss_category *category, const char *cause)
{
    ss_error err;
    ss_scenario *scenario = NULL;
    cr_assert_eq(ss_category_generate(category, 1, 0, &scenario, &err), SS_EINPUT);
    cr_expect_null(scenario);
    SS_EXPECT_CONTAINS(err.message, cause);
    ss_category_free(category);
}

Test(where, names_the_constraint_that_cannot_be_met)
{
    expect_unmet(constrained("narrow-passages", "f_i > 0 and agents > 4"), "'agents > 4'");
    expect_unmet(constrained("single-agent", "obstacles < 16 and f_i > 0"), "'f_i > 0'");
}

Test(where, names_the_rule_that_cannot_be_kept)
{
    expect_unmet(parse(HEAD "[agents]\ncount = 50\nstart = box(0, 0, 2, 2)\ngoal = point(9, 9)\n"),
                 "rule at s.ini:3 that no start overlaps another");
}
