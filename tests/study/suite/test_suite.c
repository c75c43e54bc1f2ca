#include "core/base/array.h"
#include "study/suite/suite.h"
#include "tests/support/support.h"

#include <string.h>

/* Two agents 3 m apart, with 10.5 m to go: their discs touch the goals after 10 m. */
#define RACE                                                                                       \
    "[suite]\npass time = time < 100\n"                                                            \
    "[scenario race]\ncase loose = 20\ncase strict = 6\ncase_weights = 1, 2, 1\n"                  \
    "pass time = time <= $1\npass even = mean.distance <= 1.01 * least_distance\n"                 \
    "[agents]\nstart = point(0, 0)\ngoal = point(10.5, 0)\nweights = 50, 100, 0\n"                 \
    "pass first = place == 1\n"                                                                    \
    "[agents]\nstart = point(0, 3)\ngoal = point(10.5, 3)\n"

static void write_run(const char *name, int first_time, int second_time)
{
    ss_test_write(name, ss_test_format("id,time,x,y\n0,0,0,0\n0,%d,10,0\n1,0,0,3\n1,%d,10,3\n",
                                       first_time, second_time));
}

Test(suite, steerbench_has_the_papers_scenarios_and_every_small_case_can_be_walked)
{
    ss_suite suite;
    SS_ASSERT_OK(ss_suite_read(NULL, &suite, &err));
    cr_assert_eq(suite.case_count, 56);
    size_t in_table[5] = {0}, table = 0;
    for (size_t i = 0; i < suite.case_count; i++) {
        const ss_suite_case *test = &suite.cases[i];
        table += i > 0 && strcmp(test->group.text, test[-1].group.text) != 0;
        cr_assert_lt(table, 5);
        in_table[table] += i == 0 || strcmp(test->scenario.text, test[-1].scenario.text) != 0;
        if (test->agent_count > 20)
            continue;
        ss_scenario *scenario = NULL;
        SS_ASSERT_OK(ss_suite_lay_out(&suite, i, &scenario, &err));
        for (size_t agent = 0; agent < test->agent_count; agent++)
            cr_expect(isfinite(scenario->routes[agent].duration));
        cr_expect(i > 2 || scenario->agents->heading == 0);
        ss_scenario_free(scenario);
    }
    cr_expect_arr_eq(in_table, ((size_t[]){5, 5, 8, 12, 8}), sizeof in_table);
    ss_suite_free(&suite);
}

Test(suite, outside_runs_get_the_scores_and_verdicts_worked_out_on_paper)
{
    ss_test_write("race.ini", RACE);
    ss_test_run_ok("mkdir a b");
    write_run("a/race-loose.csv", 5, 10);
    write_run("a/1.csv", 5, 10);
    write_run("b/race-loose.csv", 10, 5);
    const char *csv = ss_test_run_ok("steerspace suite --file race.ini a b --csv");
    /* Energy is 10 v^2 t: 100 at 1 m/s, 200 at 2 m/s. */
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "score"), (2 * 500 + 2 * 10 + 100) / 2.0, 1e-6);
    cr_expect_float_eq(ss_test_csv_number(csv, 1, "score"), (2 * 1000 + 2 * 5 + 200) / 2.0, 1e-6);
    const char *const broken[] = {"", "first", "time", "missing"};
    for (size_t row = 0; row < SS_COUNT(broken); row++) {
        cr_expect_str_eq(ss_test_csv_cell(csv, row, "broken"), broken[row]);
        cr_expect_eq(ss_test_csv_number(csv, row, "passed"), row == 0);
    }
    csv = ss_test_run_ok("steerspace suite --file race.ini a b --csv --by suite");
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "score"), 1120, 1e-6);
    cr_expect(isnan(ss_test_csv_number(csv, 1, "score")));
}

Test(suite, a_written_case_run_elsewhere_scores_as_it_does_here)
{
    ss_test_run_ok("steerspace suite -c overtake -o cases --format steersuite && "
                   "steerspace trace cases/overtake.xml -a ghost -o cases/overtake.csv");
    const char *csv = ss_test_run_ok("steerspace suite -c overtake -a ghost cases --csv");
    double score = 50 * ss_test_csv_number(csv, 0, "collisions") +
                   100 * ss_test_csv_number(csv, 0, "time") + ss_test_csv_number(csv, 0, "energy");
    for (size_t row = 0; row < 2; row++) {
        cr_expect_float_eq(ss_test_csv_number(csv, row, "score"), score, 1e-4 * score);
        cr_expect_str_eq(ss_test_csv_cell(csv, row, "broken"), "collision");
    }
}

Test(suite, mistakes_are_refused_with_their_line)
{
    const char *const cases[][2] = {
        {"[scenario a]", "s.ini:1: a suite starts with the line [suite]"},
        {"[suite]\n[scenario ../a]", "s.ini:2: expected a name"},
        {RACE "pass x = tiem < 3", "did you mean 'time'?"},
        {RACE "speed = $2", "s.ini:17: a case of 'race' gives no value for $2"},
        {"[suite]\n[scenario a]\ncase b = 1,5\nlet w = $1", "s.ini:3: nothing uses $2"},
        {RACE "raduis = 1", "s.ini:17: unknown key 'raduis'"},
        {RACE "count = 1 to 2", "s.ini:14: in a suite, a count of agents is one number"}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        ss_suite suite;
        ss_error err = {""};
        cr_expect_eq(ss_suite_read(ss_test_write("s.ini", cases[i][0]), &suite, &err), SS_EINPUT);
        SS_EXPECT_CONTAINS(err.message, cases[i][1]);
        ss_suite_free(&suite);
    }
    const char *message = ss_test_run("steerspace suite -c overtak").err;
    SS_EXPECT_CONTAINS(message, "did you mean 'overtake'?");
}
