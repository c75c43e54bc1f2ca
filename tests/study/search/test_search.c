#include "gen/sample/generate.h"
#include "gen/search/likeness.h"
#include "io/scenario/json.h"
#include "io/study/rows/scenarios.h"
#include "study/search/search_attributes.h"
#include "tests/support/study_support.h"

#include <stdlib.h>

static const char *json_of(const ss_scenario *scenario)
{
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    ss_json_write(file, scenario, "");
    fclose(file);
    const char *kept = ss_test_format("%s", text);
    free(text);
    return kept;
}

static void check_tape(const ss_category *category, int64_t index)
{
    ss_scenario *plain = NULL, *recorded = NULL, *replayed = NULL;
    ss_random_log log = {0}, again = {0};
    ss_pcg chance = ss_pcg_seeded(9, 9), before = chance;
    SS_ASSERT_OK(ss_category_generate(category, 3, index, &plain, &err));
    SS_ASSERT_OK(ss_category_record(category, 3, index, &recorded, &log, &err));
    SS_ASSERT_OK(ss_category_replay(category, &log, &chance, &replayed, &again, &err));
    cr_assert_not_null(replayed);
    cr_assert_str_eq(json_of(recorded), json_of(plain));
    cr_assert_str_eq(json_of(replayed), json_of(plain));
    cr_assert_eq(chance.state, before.state);
    ss_scenario_free(plain);
    ss_scenario_free(recorded);
    ss_scenario_free(replayed);
    ss_random_log_free(&log);
    ss_random_log_free(&again);
}

Test(search, a_tape_makes_its_scenario_again_with_no_chance)
{
    size_t count = 0;
    const char *const *names = ss_category_builtin_names(&count);
    for (size_t i = 0; i < count; i++) {
        ss_category *category = NULL;
        SS_ASSERT_OK(ss_category_builtin(names[i], &category, &err));
        for (int64_t index = 0; index < 20; index++)
            check_tape(category, index);
        ss_category_free(category);
    }
}

static ss_scenario *pair(double first_y, double second_y, double wall_top)
{
    ss_scenario *made = ss_scenario_create(NULL);
    for (int i = 0; i < 2; i++) {
        ss_vec2 start = {0, i ? second_y : first_y};
        ss_goal goal = {ss_box_at((ss_vec2){9, start.y}), NAN};
        SS_ASSERT_OK(ss_scenario_add_agent(made, ss_agent_defaults(start), &goal, 1, &err));
    }
    SS_ASSERT_OK(ss_map_add_box(made->map, (ss_box){4, 4, 5, wall_top}, &err));
    return made;
}

Test(search, half_a_metre_makes_a_difference_and_order_none)
{
    static const struct {
        double first_y, second_y, wall_top;
        bool alike;
    } cases[] = {{0, 2, 5, true},    {2, 0, 5, true},    {2.49, 0.49, 5.49, true},
                 {2.5, 0, 5, false}, {0, 2, 5.5, false}, {0, 0.1, 5, false}};
    ss_scenario *model = pair(0, 2, 5);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ss_scenario *other = pair(cases[i].first_y, cases[i].second_y, cases[i].wall_top);
        cr_expect_eq(ss_scenarios_alike(model, other), cases[i].alike, "case %zu", i);
        cr_expect_eq(ss_scenarios_alike(other, model), cases[i].alike, "case %zu", i);
        ss_scenario_free(other);
    }
    ss_scenario_free(model);
}

#define SEARCH "steerspace search -c narrow-passages -a orca --where 'agents <= 3' "

Test(search, finds_distinct_scenarios_that_beat_random_ones)
{
    const char *csv = ss_test_run_ok(SEARCH "-o s.h5 --budget 1777 --keep 60 --csv");
    cr_expect_eq(ss_test_csv_number(csv, 0, "simulations"), 1777);
    ss_test_run_ok("steerspace run -o r.h5 -c narrow-passages -a orca --where 'agents <= 3' -n 1777"
                   "&& cp s.h5 again.h5 && steerspace simulate again.h5 -a orca --force"
                   "&& steerspace analyze again.h5 --panel orca && cmp s.h5 again.h5");
    ss_test_python(
        "from itertools import combinations, permutations\n"
        "s, r = (h5py.File(f)['narrow-passages'] for f in ('s.h5', 'r.h5'))\n"
        "q = s['results/orca/quality'][:]\n"
        "assert len(q) == 60 and q[0] == q.min() and len(s['complexity/score']) == 60\n"
        "assert (q <= r['analysis'].attrs['failure_threshold']).sum() >= 2 * 18\n"
        "ends = np.hstack([s['agents/start'], s['agents/goal']])\n"
        "found = np.split(ends, s['scenarios/agent_offset'][1:-1])\n"
        "assert max(map(len, found)) <= 3\n"
        "for a, b in combinations(found, 2):\n"
        "    assert len(a) != len(b) or all(abs(a - p).max() >= 0.5 for p in permutations(b))\n");
}

Test(search, has_the_same_bytes_on_any_threads_and_is_made_again)
{
    ss_test_run_ok(SEARCH "--against ghost --budget 1500 --keep 20 --seed 5 -o one.h5 -j 1");
    ss_test_run_ok(SEARCH "--against ghost --budget 1500 --keep 20 --seed 5 -o two.h5 -j 3");
    cr_expect(ss_test_same_bytes("one.h5", "two.h5"));
    ss_study *study = NULL;
    ss_scenario_list stored = {0};
    ss_search_rounds hunt;
    SS_ASSERT_OK(ss_study_open(ss_test_path("one.h5"), &study, &err));
    cr_expect(ss_study_is_searched(study, "narrow-passages"));
    SS_ASSERT_OK(ss_search_attributes_read(study, "narrow-passages", 2, NULL, &hunt, &err));
    SS_ASSERT_OK(ss_study_read_scenarios(study, "narrow-passages", 0, 20, &stored, &err));
    cr_assert(hunt.pool.count == 20 && hunt.simulations == 1500);
    for (size_t i = 0; i < stored.count; i++)
        cr_expect_str_eq(json_of(stored.items[i]), json_of(hunt.pool.members[i].scenario));
    ss_search_rounds_free(&hunt);
    ss_scenario_list_free(&stored);
    ss_study_close(study, SS_OK, NULL);
}

Test(search, rounds_of_several_batches_do_not_depend_on_threads)
{
    ss_test_write("two.ini", "[category]\nname = two\n[agents]\ncount = 2\n"
                             "start = box(-2, -2, 2, 2)\ngoal = offset(1 to 2, 0)\n"
                             "[rules]\ninteraction = none\ncollision = no\n");
    for (int threads = 1; threads <= 3; threads += 2)
        ss_test_run_ok("steerspace search --spec two.ini -a ghost --budget 5500 --keep 30 -j %d "
                       "-o %d.h5",
                       threads, threads);
    cr_expect(ss_test_same_bytes("1.h5", "3.h5"));
}

Test(search, splits_two_algorithms)
{
    const char *csv =
        ss_test_run_ok("steerspace search -c narrow-passages -a social-force --where 'agents <= 3' "
                       "--against ppr --budget 1000 --keep 10 -o s.h5 --csv");
    cr_expect_lt(ss_test_csv_number(csv, 0, "quality"), 0.6);
    cr_expect_gt(ss_test_csv_number(csv, 1, "quality"), 0.8);
}

Test(search, keeps_one_scenario_of_a_spec_with_no_chance_in_it)
{
    ss_test_write("one.ini", "[category]\nname = one\n[agents]\nstart = point(0, 0)\n"
                             "goal = point(2, 0)\n");
    ss_test_result result =
        ss_test_run("steerspace search --spec one.ini -a orca --budget 500 --keep 9 -o s.h5 --csv");
    cr_expect_eq(ss_test_csv_number(result.out, 0, "kept"), 1);
    SS_EXPECT_CONTAINS(result.err, "only 1 ");
}

Test(search, refuses_what_it_cannot_do)
{
    ss_test_refused(2, "steerspace search -a orca -o s.h5", "-c, --spec or --map");
    ss_test_refused(2, SEARCH "--against ppr --budget 1 -o s.h5", "budget");
    ss_test_refused(2, SEARCH "--keep 100001 -o s.h5", "keep");
    ss_test_refused(2, SEARCH "--against orca -o s.h5", "orca");
    cr_expect_eq(ss_test_file_count(), 0);
}
