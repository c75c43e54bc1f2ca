/* The hard categories: their worlds are closed, their gaps are wide, and they pose their problem.
 */
#include "core/base/array.h"
#include "gen/sample/generate.h"
#include "gen/search/likeness.h"
#include "tests/support/sim_support.h"

enum { SAMPLES = 120 };

static double gap_between(ss_box a, ss_box b)
{
    return hypot(ss_max(0, ss_max(a.xmin - b.xmax, b.xmin - a.xmax)),
                 ss_max(0, ss_max(a.ymin - b.ymax, b.ymin - a.ymax)));
}

/* Whether an agent of the given radius could walk from one agent's start to a point. */
static bool can_walk(const ss_scenario *scenario, size_t agent, double radius, ss_vec2 to)
{
    ss_scenario *alone = ss_scenario_create(scenario->map);
    ss_agent walker = ss_agent_defaults(scenario->agents[agent].start);
    walker.radius = radius;
    SS_ASSERT_OK(ss_scenario_add_agent(alone, walker, &(ss_goal){ss_box_at(to), NAN}, 1, &err));
    SS_ASSERT_OK(ss_scenario_plan(alone, &err));
    bool has_path = isfinite(alone->routes->path.length);
    ss_scenario_free(alone);
    return has_path;
}

/* Whether a point of the shortest line between two boxes is in the open. */
static bool is_open_between(const ss_map *map, ss_box a, ss_box b)
{
    ss_vec2 middle = {(ss_max(a.xmin, b.xmin) + ss_min(a.xmax, b.xmax)) / 2,
                      (ss_max(a.ymin, b.ymin) + ss_min(a.ymax, b.ymax)) / 2};
    for (size_t i = 0; i < map->obstacle_count; i++)
        if (gap_between(map->obstacles[i].box, ss_box_at(middle)) == 0)
            return false;
    return true;
}

static void check_world(const char *name, const ss_scenario *scenario)
{
    const ss_map *map = scenario->map;
    cr_assert_not(can_walk(scenario, 0, 0.01, (ss_vec2){30, 30}), "%s is open", name);
    double widest = 0;
    for (size_t i = 0; i < scenario->agent_count; i++)
        widest = ss_max(widest, 2 * scenario->agents[i].radius);
    for (size_t a = 0; a < map->obstacle_count; a++)
        for (size_t b = 0; b < a; b++) {
            ss_box one = map->obstacles[a].box, two = map->obstacles[b].box;
            if (gap_between(one, two) > 0 && is_open_between(map, one, two))
                cr_assert_geq(gap_between(one, two), widest + 0.1999, "%s/%lld: %zu and %zu", name,
                              (long long)scenario->index, a, b);
        }
}

Test(hard_categories, are_closed_and_varied_and_leave_20_cm_in_every_gap)
{
    size_t count = 0;
    const char *const *names = ss_category_hard_names(&count);
    cr_assert_geq(count, 9);
    for (size_t c = 0; c < count; c++) {
        ss_scenario_list list = ss_test_generate(names[c], SAMPLES);
        size_t small = 0, twins = 0;
        for (size_t i = 0; i < list.count; i++) {
            check_world(names[c], list.items[i]);
            small += list.items[i]->agent_count <= 6;
            bool has_twin = false;
            for (size_t other = 0; other < i; other++)
                has_twin |= ss_scenarios_alike(list.items[i], list.items[other]);
            twins += has_twin;
        }
        cr_expect_geq(small, SAMPLES / 3, "%s: %zu", names[c], small);
        cr_expect_leq(twins, SAMPLES / 20, "%s: %zu", names[c], twins);
        ss_scenario_list_free(&list);
    }
}

Test(hard_categories, a_scenario_has_the_agent_count_that_was_foreseen)
{
    ss_category *category = NULL;
    SS_ASSERT_OK(ss_category_builtin("two-way-door", &category, &err));
    size_t least = 0, most = 0;
    ss_category_agent_range(category, &least, &most);
    cr_expect(least == 3 && most == 10);
    SS_ASSERT_OK(ss_category_where(category, "agents != 5", &err));
    for (int64_t index = 0; index < 50; index++) {
        ss_scenario *scenario = NULL;
        SS_ASSERT_OK(ss_category_generate(category, 7, index, &scenario, &err));
        cr_expect_eq(ss_category_first_agent_count(category, 7, index), scenario->agent_count);
        ss_scenario_free(scenario);
    }
    ss_category_free(category);
}

Test(hard_categories, are_named_together_and_are_not_among_the_default)
{
    size_t count = 0;
    const char *const *names = ss_category_hard_names(&count);
    const char *hard = ss_test_run_ok("steerspace generate -o hard.h5 -c hard -n 1 --csv");
    const char *listed = ss_test_run_ok("steerspace list categories");
    cr_assert_eq(ss_test_csv_rows(hard), count);
    for (size_t i = 0; i < count; i++) {
        cr_expect_str_eq(ss_test_csv_cell(hard, i, "category"), names[i]);
        SS_EXPECT_CONTAINS(listed, names[i]);
    }
    cr_expect_eq(ss_test_csv_rows(ss_test_run_ok("steerspace generate -o a.h5 -n 1 --csv")), 12);
    ss_test_run_ok("steerspace generate -o b.h5 -n 1 -c all");
    cr_expect(ss_test_same_bytes("a.h5", "b.h5"));

    /* In a stored study, the name stands for those of its categories that are hard ones. */
    ss_test_run_ok("steerspace generate -o both.h5 -c single-agent,HARD -n 1");
    ss_test_run_ok("steerspace simulate both.h5 -c hard -a orca");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace analyze both.h5 -c single-agent").err, "no results");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace analyze both.h5 -c dead-end --panel orca"),
                       "orca");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace generate -o c.h5 -c dead-ends").err, "dead-end'");
}
