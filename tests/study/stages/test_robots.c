/* Robots' results in a study: their leaderboard, and keeping their protocols apart. */
#include "tests/support/outside_support.h"
#include "tests/support/robot_support.h"
#include "tests/support/study_support.h"

#include <math.h>
#include <string.h>

#define GENERATE "steerspace generate -o s.h5 -c agent-interactions,crossing-groups -n 12"

static void run_python(const char *script)
{
    ss_test_write("script.py", script);
    ss_test_result result = ss_test_run_python("script.py");
    cr_assert_eq(result.status, 0, "%s%s", result.out, result.err);
}

Test(robots, the_leaderboard_has_what_evaluating_gives_and_ranks_each_protocol_apart)
{
    ss_test_run_ok(GENERATE " && cp s.h5 t.h5");
    ss_test_run_ok("steerspace simulate s.h5 --robot -a 'ghost, dynamic-window,ppr' -j 1");
    ss_test_run_ok("steerspace simulate t.h5 --robot -a ghost,dynamic-window,ppr -j 3");
    cr_expect(ss_test_same_bytes("s.h5", "t.h5"));
    ss_test_run_ok("steerspace simulate s.h5 --robot -a ghost --yielding");
    ss_test_run_ok("steerspace simulate s.h5 --robot -a orca -c crossing-groups");
    const char *csv = ss_test_run_ok("steerspace analyze s.h5 --csv");
    cr_assert_eq(ss_test_csv_rows(csv), 5);
    const char *const order[] = {"dynamic-window", "ppr", "ghost", "orca", "ghost"};
    const char *const ranks[] = {"1", "2", "3", "", "1"};
    for (size_t row = 0; row < 5; row++) {
        cr_expect_str_eq(ss_test_csv_cell(csv, row, "robot"), order[row]);
        cr_expect_str_eq(ss_test_csv_cell(csv, row, "rank"), ranks[row]);
    }
    SS_EXPECT_CONTAINS(ss_test_csv_cell(csv, 4, "protocol"), "among orca people who yield");

    ss_robot_options options = ss_robot_defaults();
    options.scenarios = ss_test_path("s.h5");
    options.algorithm = "ghost";
    options.yielding = true;
    const char *own = ss_test_evaluate(ss_test_env(&options, 5), 0, 0, 0, true);
    const char *const measures[] = {"success", "spl", "time", "jerk", "delay"};
    for (size_t m = 0; m < 5; m++)
        cr_expect_eq(ss_test_csv_number(csv, 4, measures[m]),
                     ss_test_csv_number(own, 0, measures[m]));
}

Test(robots, simulate_refuses_to_replace_results_or_to_ignore_an_option)
{
    ss_test_run_ok(GENERATE " && steerspace simulate s.h5 --robot -a ghost && cp s.h5 t.h5");
    const char *const cases[][2] = {{"--robot -a ghost", "use --force"},
                                    {"--yielding", "needs --robot"},
                                    {"--robot --max-speed fast", "a number above 0"},
                                    {"--robot --repeats 2", "neither"},
                                    {"--robot -a joint", "joint plans"},
                                    {"--robot -a ppr,", "algorithm"}};
    for (size_t i = 0; i < 6; i++) {
        ss_test_result result = ss_test_run("steerspace simulate s.h5 %s", cases[i][0]);
        cr_expect_neq(result.status, 0, "%s", cases[i][0]);
        SS_EXPECT_CONTAINS(result.err, cases[i][1]);
    }
    ss_test_run_ok("steerspace simulate s.h5 --robot -a ghost --force");
    cr_expect(ss_test_same_bytes("s.h5", "t.h5"));
}

Test(robots, a_policy_joins_the_second_leaderboard_of_a_hard_set_and_not_the_first)
{
    ss_test_run_ok("steerspace curate -o h.h5 -n 4 -c passing-place --where 'agents == 2' -a "
                   "orca,speed-model");
    const char *before = ss_test_run_ok("steerspace analyze h.h5 --csv");
    run_python(
        "import numpy, steerspace\n"
        "def still(seen): return numpy.zeros((len(seen), 2))\n"
        "steerspace.evaluate(still, scenarios='h.h5', store='still')\n"
        "for options, cause in (({'store': 'still'}, 'force'), ({'store': 'orca'}, 'orca'),\n"
        "        ({'store': 'dynamic-window'}, 'built'), ({'store': 'x', 'episodes': 1}, 'all or "
        "none'),\n"
        "        ({'store': 'x', 'scenarios': 'hard'}, 'only a study')):\n"
        "    try: steerspace.evaluate(lambda seen: 1 / 0, **{'scenarios': 'h.h5', **options})\n"
        "    except steerspace.Error as error: assert cause in str(error), error\n");
    cr_expect_str_eq(ss_test_run_ok("steerspace analyze h.h5 --csv"), before);
    const char *csv = ss_test_run_ok("steerspace analyze h.h5 --table robots --csv");
    cr_assert_eq(ss_test_csv_rows(csv), 4);
    cr_expect_eq(ss_test_csv_number(csv, ss_test_csv_find(csv, "robot", "still"), "success"), 0);
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace analyze h.h5"), "h.h5 --table robots");
    const char *text = ss_test_run_ok("steerspace analyze h.h5 --table robots");
    SS_EXPECT_CONTAINS(text, "still");
    SS_EXPECT_CONTAINS(text, "The witness proves nothing here");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify h.h5"),
                       "The robot still was not run again");
    ss_test_run_ok("steerspace extract h.h5 -o e.h5 --diverse 2 && steerspace verify e.h5");
    csv = ss_test_run_ok("steerspace analyze e.h5 --table robots --csv");
    cr_expect(ss_test_csv_rows(csv) == 4 && ss_test_csv_number(csv, 0, "scenarios") == 2);
}

Test(robots, verify_finds_a_changed_result)
{
    ss_test_run_ok(GENERATE " && steerspace simulate s.h5 --robot -a ppr --kinematics unicycle "
                            "--yielding --max-speed 1.1 && steerspace verify s.h5");
    ss_test_python(
        "with h5py.File('s.h5', 'r+') as f:\n"
        "    protocol, = f['crossing-groups/robots'].values()\n"
        "    assert protocol.attrs['people'] == 'orca' and protocol.attrs['max_speed'] == 1.1\n"
        "    protocol['ppr/jerk'][3] += 1\n");
    ss_test_result result = ss_test_run("steerspace verify s.h5");
    cr_expect_eq(result.status, 1);
    SS_EXPECT_CONTAINS(result.out, "crossing-groups/3");
}

Test(robots, merged_shards_keep_their_robots)
{
    ss_test_run_ok(
        "for i in 0 1; do steerspace generate -o $i.h5 -c crossing-groups -n 9 --shard $i/2 && "
        "steerspace simulate $i.h5 --robot -a ppr || exit; done");
    ss_test_run_ok("steerspace merge -o s.h5 0.h5 1.h5 && steerspace verify s.h5");
    const char *csv = ss_test_run_ok("steerspace analyze s.h5 --table robots --csv");
    cr_expect_eq(ss_test_csv_number(csv, 0, "scenarios"), 9);
    ss_test_run_ok("steerspace simulate 1.h5 --robot -a ghost");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace merge -o t.h5 0.h5 1.h5").err, "robots");
}

static const char *const STEP_ROBOTS =
    "import numpy as np, steerspace\n"
    "def run(name, speed, **limits):\n"
    "    with steerspace.Stepper('s.h5', others='orca', **limits) as stepper:\n"
    "        for batch in stepper:\n"
    "            while batch.running:\n"
    "                way = (batch.path_point - batch.position)[batch.reference]\n"
    "                batch.step(speed * way / (1e-9 + np.linalg.norm(way, axis=1, "
    "keepdims=True)))\n"
    "        stepper.store(name)\n"
    "        return stepper.table()\n"
    "still, fast = run('still', 0), run('fast', 12)\n"
    "assert still['quality'].mean() > 0.5 and not still['success'].any()\n"
    "assert fast['time'].max() < 3\n"
    "limited = run('limited', 12, max_speed=1.2, max_acceleration=3)\n"
    "same = steerspace.evaluate(lambda seen: np.tile([1, 0], (len(seen), 1)), scenarios='s.h5',\n"
    "    yielding=True, max_speed=1.2, max_acceleration=3, time_step=0.05, store='same').episodes\n"
    "won = limited['success'] == 1\n"
    "assert won.sum() > 10 and (same['success'] == won).all()\n"
    "for key in 'time', 'spl', 'least_distance', 'delay':\n"
    "    assert np.median(abs(limited[key] - same[key])[won]) < 1e-3, key\n";

Test(robots, a_steppers_robot_keeps_its_results_but_is_ranked_only_among_its_like)
{
    ss_test_run_ok(GENERATE " && steerspace simulate s.h5 -a orca,ppr,egocentric,ghost");
    const char *before =
        ss_test_run_ok("cp s.h5 t.h5 && steerspace analyze t.h5 --table leaderboard --csv");
    run_python(STEP_ROBOTS);
    cr_expect_str_eq(ss_test_run_ok("steerspace analyze s.h5 --table leaderboard --csv"), before);
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace analyze s.h5 --table summary"),
                       "fast steered only a robot");
    const char *csv = ss_test_run_ok("steerspace analyze s.h5 --table robots --csv");
    size_t limited = ss_test_csv_find(csv, "robot", "limited"),
           still = ss_test_csv_find(csv, "robot", "still");
    cr_expect_str_eq(ss_test_csv_cell(csv, limited, "protocol"),
                     ss_test_csv_cell(csv, ss_test_csv_find(csv, "robot", "same"), "protocol"));
    SS_EXPECT_CONTAINS(ss_test_csv_cell(csv, still, "protocol"), "any speed, any acceleration");

    const char *const mixed[] = {"compare s.h5 -a ghost,limited", "compare s.h5 -a fast,limited",
                                 "analyze s.h5 --panel ghost,limited"};
    for (size_t i = 0; i < 3; i++)
        SS_EXPECT_CONTAINS(ss_test_run("steerspace %s", mixed[i]).err, "protocols differ");
    /* Release 1.0.0 took these, so they still run, but they name no winner. */
    const char *released = ss_test_run_ok("steerspace compare s.h5 -a ghost,fast 2>&1");
    SS_EXPECT_CONTAINS(released, "does not rank them");
    SS_EXPECT_CONTAINS(released, "did not steer the same agents");
    cr_expect_null(strstr(released, "In quality"));
    cr_expect_str_eq(
        ss_test_run_ok("cp s.h5 u.h5 && steerspace analyze u.h5 --panel ghost,still >/dev/null && "
                       "steerspace analyze u.h5 --table leaderboard --csv"),
        before);
    ss_test_run_ok("steerspace compare s.h5 -a still,fast && steerspace verify s.h5");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace show s.h5 -s crossing-groups/1"), "limited");
    ss_test_run_ok("steerspace complexity s.h5 && steerspace analyze s.h5 && steerspace detect "
                   "s.h5 && steerspace verify s.h5");
    ss_test_run_ok("steerspace export s.h5 --format csv -o out && grep -q still out/*.csv");
    ss_test_run_ok(
        "steerspace report s.h5 -o report --replays 1 && ! grep -rqw limited report/tables");
}

/* The robot stands still until a person walks into it, or its time is up. */
Test(robots, a_policy_keeps_its_runs_for_replays_and_behaviours)
{
    ss_test_run_ok("steerspace run -o s.h5 -n 12 -c crossing-groups -a orca");
    run_python("import numpy, steerspace\n"
               "steerspace.evaluate(lambda seen: numpy.zeros((len(seen), 2)), scenarios='s.h5', "
               "store='still')\n");
    ss_test_run_ok(
        "steerspace extract s.h5 -o e.h5 && steerspace verify s.h5 && steerspace verify e.h5");
    const char *index =
        ss_test_python("print(h5py.File('e.h5')['crossing-groups/scenarios/index'][1], end='')");
    ss_test_run_ok("steerspace trace s.h5 -s %s -a still -o s.csv && steerspace trace e.h5 -s %s "
                   "-a still -o e.csv",
                   index, index);
    cr_expect(ss_test_same_bytes("s.csv", "e.csv"));
    ss_test_python("c, rows = h5py.File('e.h5')['crossing-groups'], np.loadtxt('e.csv', "
                   "delimiter=',', skiprows=1)\n"
                   "first, end = c['scenarios/agent_offset'][1:3]\n"
                   "robot, person = rows[rows[:, 0] == 0], rows[rows[:, 0] == 1]\n"
                   "assert len(set(rows[:, 0])) == end - first and len(robot) > 20\n"
                   "assert np.allclose(robot[:, 2:], c['agents/start'][first], atol=1e-4)\n"
                   "assert np.hypot(*(person[-1, 2:] - person[0, 2:])) > 1");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace detect s.h5 -a still --csv"), "still");
    ss_test_run_ok(
        "steerspace report s.h5 -o r --replays 1 && steerspace view s.h5 -s %s -o v.html", index);
}

/* The robot stands still, so each episode is a collision or a timeout. */
Test(robots, detect_explains_a_policy_in_a_study_with_no_sets_under_each_protocol)
{
    ss_test_write("meet.json",
                  "[{\"agents\": [{\"start\": [0, 0], \"goal\": [3, 0]}, {\"start\": [0, 4], "
                  "\"goal\": [0, -4]}]}, {\"agents\": [{\"start\": [0, 0], \"goal\": [3, 0]}]}]");
    ss_test_run_ok("steerspace import meet.json -o s.h5");
    run_python("import numpy, steerspace\n"
               "for people in 'ghost', 'orca':\n"
               "    steerspace.evaluate(lambda seen: numpy.zeros((len(seen), 2)), store='still',\n"
               "                        scenarios='s.h5', people=people, yielding=True)\n");
    const char *csv = ss_test_run_ok("steerspace detect s.h5 --csv");
    const char *const rows[][3] = {
        {"still", "collision", "1"}, {"still", "timeout", "1"}, {"still@2", "timeout", "2"}};
    cr_assert_eq(ss_test_csv_rows(csv), 3, "%s", csv);
    for (size_t row = 0; row < 3; row++) {
        cr_expect_str_eq(ss_test_csv_cell(csv, row, "algorithm"), rows[row][0]);
        cr_expect_str_eq(ss_test_csv_cell(csv, row, "traits"), rows[row][1]);
        cr_expect_str_eq(ss_test_csv_cell(csv, row, "scenarios"), rows[row][2]);
    }
    SS_EXPECT_CONTAINS(ss_test_csv_cell(csv, 2, "behaviours"), "stationary 100%");
    cr_expect_eq(ss_test_csv_rows(ss_test_run_ok("steerspace detect s.h5 -a still@2 --csv")), 1);
    ss_test_run_ok("steerspace trace s.h5 -s 0 -a still -o 1.csv && "
                   "steerspace trace s.h5 -s 0 -a still@2 -o 2.csv && "
                   "test $(wc -l < 1.csv) -lt $(wc -l < 2.csv)");
    ss_test_refused(1, "steerspace detect s.h5 -a orca", "no failure or challenge set");
}

Test(robots, merged_shards_keep_the_runs_that_the_whole_study_does)
{
    ss_test_build_plugin(SS_SOURCE_DIR "/examples/keep_away.c", "keep_away");
    ss_test_run_ok("make() { steerspace run -c crossing-groups -n 60 -a orca -o $* && "
                   "steerspace simulate $1 --robot -a ./keep_away.so,ppr; } && "
                   "make whole.h5 && make 0.h5 --shard 0/2 && make 1.h5 --shard 1/2");
    run_python("import numpy, steerspace\n"
               "for study in 'whole.h5', '0.h5', '1.h5':\n"
               "    steerspace.evaluate(lambda seen: numpy.tile([1, 0], (len(seen), 1)),\n"
               "                        scenarios=study, store='ahead', yielding=True)\n");
    ss_test_run_ok("steerspace merge 1.h5 0.h5 -o merged.h5 && cmp whole.h5 merged.h5");
    ss_test_python(
        "blind, yielding = h5py.File('merged.h5')['crossing-groups/robots'].values()\n"
        "assert len(blind['keep-away/runs/row']) == len(yielding['ahead/runs/row']) == 26\n"
        "assert 'runs' not in blind['ppr']\n");
}
