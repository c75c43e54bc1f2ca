/* The stepping interface, from C and from Python. */
#include "tests/support/outside_support.h"

#include <math.h>
#include <steerspace/stepper.h>

static const char *const ROBOT_AND_WALKER =
    "{\"agents\": [{\"start\": [0, 0], \"goal\": [10, 0], \"speed\": 1}, {\"start\": [8, 0.1], "
    "\"goal\": [-2, 0.1]}],"
    "\"obstacles\": [{\"circle\": [4, 6, 1]}]}";

Test(stepper, a_robot_walks_as_told_while_an_algorithm_steers_the_others)
{
    ss_stepper_options options = ss_stepper_defaults();
    options.others = "ppr";
    ss_stepper *stepper = NULL;
    const ss_stepper_batch *batch = NULL, *early = NULL;
    SS_ASSERT_OK(
        ss_stepper_open(ss_test_write("s.json", ROBOT_AND_WALKER), &options, NULL, &stepper, &err));
    SS_ASSERT_OK(ss_stepper_next(stepper, &batch, &err));
    cr_assert(batch->scenario_count == 1 && batch->agent_count == 2 && batch->obstacle_count == 1);
    cr_expect(batch->obstacle_box[1] == 5 && batch->obstacle_range[1] == 1 &&
              batch->path_point[0] == 10);
    cr_expect_eq(ss_stepper_next(stepper, &early, NULL), SS_EUSAGE);

    const double east[2] = {1.25, 0};
    double widest = 0;
    while (batch->walking_count > 0) {
        SS_ASSERT_OK(ss_stepper_step(stepper, east, &err));
        cr_assert_float_eq(batch->position[0], fmin(1.25 * batch->time, 9.5), 1e-6);
        widest = fmax(widest, fabs(batch->position[3]));
    }
    cr_expect_gt(widest, 1);
    cr_expect_eq(ss_stepper_step(stepper, east, NULL), SS_EUSAGE);
    cr_expect_eq(ss_stepper_store(stepper, "robot", false, NULL), SS_EUSAGE);

    ss_table *results = NULL;
    SS_ASSERT_OK(ss_stepper_results(stepper, &results, &err));
    cr_expect(ss_table_rows(results) == 1 && ss_table_number(results, 0, 3) == 1 &&
              ss_table_number(results, 0, 5) == 2);
    ss_table_free(results);
    SS_ASSERT_OK(ss_stepper_next(stepper, &batch, &err));
    cr_expect_null(batch);
    ss_stepper_close(stepper);
}

Test(stepper, the_python_example_equals_the_plug_in)
{
    ss_test_build_plugin(SS_SOURCE_DIR "/examples/keep_away.c", "keep_away");
    ss_test_run_ok("steerspace generate -o s.h5 -c crossing-groups-obstacle,single-agent -n 11");
    ss_test_run_ok("steerspace simulate s.h5 -a ./keep_away.so");
    ss_test_result result = ss_test_run_python("'" SS_SOURCE_DIR "/examples/keep_away.py' s.h5");
    cr_assert_eq(result.status, 0, "%s", result.err);
    ss_test_same_results("s.h5", "crossing-groups-obstacle", "keep-away", "keep-away-py", 1e-3);
    ss_test_same_results("s.h5", "single-agent", "keep-away", "keep-away-py", 1e-3);
}

Test(stepper, one_algorithm_gives_the_same_results_by_all_three_ways_in)
{
    ss_test_build_plugin(SS_SOURCE_DIR "/examples/keep_away.c", "keep_away");
    ss_test_run_ok("steerspace run -o s.h5 -c group-confusion -n 12 -a ./keep_away.so:push=0 && "
                   "steerspace export s.h5 --format json -o scenarios");
    ss_test_write("straight.py",
                  "import numpy as np, steerspace\n"
                  "with steerspace.Stepper('s.h5') as stepper:\n"
                  "    for batch in stepper:\n"
                  "        while batch.running:\n"
                  "            ahead = batch.goal - batch.position\n"
                  "            batch.step(ahead * (batch.speed / np.hypot(*ahead.T))[:, None])\n"
                  "    stepper.store('stepped')\n");
    cr_assert_eq(ss_test_run_python("straight.py").status, 0);
    cr_assert_eq(
        ss_test_run_python("'" SS_SOURCE_DIR "/examples/walk_straight.py' scenarios runs").status,
        0);
    ss_test_run_ok("steerspace score runs --scenario s.h5 --store scored");
    ss_test_same_results("s.h5", "group-confusion", "keep-away:push=0", "stepped", 1e-6);
    ss_test_same_results("s.h5", "group-confusion", "keep-away:push=0", "scored", 1e-3);
}

Test(stepper, the_manuals_example_stores_a_robot_among_people)
{
    ss_test_run_ok("steerspace run -o study.h5 -c oncoming-groups -n 20");
    ss_test_run_ok("sed -n '/^```python/,/^```$/{/^```/!p}' '%s/docs/stepping.md' >robot.py",
                   SS_SOURCE_DIR);
    ss_test_result result = ss_test_run_python("robot.py");
    cr_assert_eq(result.status, 0, "%s", result.err);
    const char *table = ss_test_run_ok("steerspace analyze study.h5 --csv");
    cr_expect_gt(ss_test_csv_number(table, ss_test_csv_find(table, "algorithm", "robot-among-orca"),
                                    "quality"),
                 0.9);
}

Test(stepper, python_names_each_misuse)
{
    ss_test_run_ok("steerspace generate -o s.h5 -c narrow-passages -n 3");
    ss_test_write(
        "misuse.py",
        "import os, numpy as np, steerspace\n"
        "def attempt(action):\n"
        "    try: action()\n"
        "    except steerspace.Error as error: print(error)\n"
        "def fail_all(**options):\n"
        "    stepper = steerspace.Stepper('s.h5', others='orca', **options)\n"
        "    for batch in stepper:\n"
        "        attempt(lambda: batch.step([1, 2]))\n"
        "        batch.step(np.full((len(batch.index), 2), np.nan))\n"
        "    return stepper\n"
        "attempt(lambda: steerspace.Stepper('s.h5', 'narrow-pasages'))\n"
        "attempt(lambda: fail_all(selection='narrow-passages/1').store('part'))\n"
        "stepper = fail_all()\n"
        "print(stepper.results()[2])\n"
        "for name in ('orca', 'mine', 'mine'): attempt(lambda: stepper.store(name))\n"
        "os.system('steerspace generate -o s.h5 -c narrow-passages -n 3 --seed 2 --force -q')\n"
        "attempt(lambda: stepper.store('late'))\n"
        "stepper.close()\n"
        "attempt(stepper.results)\n");
    ss_test_result result = ss_test_run_python("misuse.py");
    cr_assert_eq(result.status, 0, "%s", result.err);
    SS_EXPECT_CONTAINS(
        result.err,
        "RuntimeWarning: the policy gave agent 0 of scenario 0 the velocity (nan, nan)");
    static const char *const messages[] = {
        "did you mean 'narrow-passages'?",
        "must have shape (3, 2), not (2,)",
        "1 of the 3 scenarios of narrow-passages are done",
        "Result(category='narrow-passages', scenario=2, quality=0.0, solved=False",
        "belongs to a built-in algorithm",
        "already has results of mine",
        "have changed since it was opened",
        "the stepper is closed"};
    for (size_t i = 0; i < sizeof messages / sizeof *messages; i++)
        SS_EXPECT_CONTAINS(result.out, messages[i]);
}

Test(stepper, a_policy_meets_the_studys_repeats_as_a_plug_in_does)
{
    ss_test_build_plugin(SS_SOURCE_DIR "/examples/keep_away.c", "keep_away");
    ss_test_run_ok("steerspace run -o s.h5 -c crossing-groups -n 6 -a orca --repeats 3 && "
                   "steerspace simulate s.h5 -a ./keep_away.so");
    ss_test_result result = ss_test_run_python("'" SS_SOURCE_DIR "/examples/keep_away.py' s.h5");
    cr_assert_eq(result.status, 0, "%s", result.err);
    ss_test_write("check.py", "import h5py, numpy as np\n"
                              "r = h5py.File('s.h5')['crossing-groups/results']\n"
                              "a, b = r['keep-away'], r['keep-away-py']\n"
                              "assert a['repeat_quality'].shape == (6, 3) and "
                              "a['repeat_quality'][:].std(1).max() > 1e-3\n"
                              "for name in 'repeat_quality', 'repeat_clean', 'clean', 'deepest':\n"
                              "    np.testing.assert_allclose(a[name], b[name], atol=1e-4)\n");
    result = ss_test_run_python("check.py");
    cr_expect_eq(result.status, 0, "%s", result.err);
}
