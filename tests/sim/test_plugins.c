#include "tests/support/outside_support.h"
#include "tests/support/sim_support.h"

#include <signal.h>

static void build(const char *name, const char *body, const char *members)
{
    const char *source = ss_test_format(
        "#include <math.h>\n#include <signal.h>\n#include <stdio.h>\n#include <unistd.h>\n"
        "#include <steerspace/plugin.h>\n"
        "static void steer(const ss_plugin_agent *me, double *vx, double *vy) { %s }\n"
        "const ss_plugin ss_steering_plugin = {.version = 1, .name = \"%s\", .steer = steer, "
        "%s};\n",
        body, name, members);
    ss_test_build_plugin(ss_test_write("plugin.c", source), name);
}

Test(plugins, the_example_runs_in_a_study_and_scores_as_its_trace)
{
    ss_test_build_plugin(SS_SOURCE_DIR "/examples/keep_away.c", "keep_away");
    const char *run = "steerspace run -c narrow-crossings -n 40 -a "
                      "./keep_away.so,./keep_away.so:push=0,orca --csv";
    const char *table = ss_test_run_ok("%s -o one.h5 -j 1", run);
    SS_EXPECT_CONTAINS(table, "keep-away:push=0");
    ss_test_run_ok("STEERSPACE_ISA=baseline %s -o two.h5 -j 2", run);
    cr_expect(ss_test_same_bytes("one.h5", "two.h5"));

    const char *path = ss_test_path("keep_away.so");
    ss_test_walk polite = ss_test_walk_json(path, ss_test_ring(2, 5, 0, 0));
    ss_test_walk rude =
        ss_test_walk_json(ss_test_format("%s:push=0", path), ss_test_ring(30, 9, 0, 0));
    cr_expect(polite.outcome.arrived == 2 && polite.outcome.collisions == 0);
    cr_expect_eq(rude.outcome.collisions, 30 * 29 / 2);
    ss_test_walk_free(&polite);
    ss_test_walk_free(&rude);
}

Test(plugins, an_agent_is_told_what_is_around_it)
{
    build("teller",
          "if (me->id == 0 && me->memory[0]++ == 1) printf(\"%.2f s at %.2f %.2f, path %.2f %.2f, "
          "goal %.0f %.0f, %zu agents from "
          "%.2f %.2f r %.2f v %.2f, %zu obstacles from %.2f %.2f\\n\", me->time, me->x, me->y, "
          "me->path_x, me->path_y, me->goal_x, me->goal_y,"
          "me->neighbour_count, me->neighbours->x, me->neighbours->y, me->neighbours->radius, "
          "me->neighbours->vx, me->obstacle_count,"
          "me->obstacles->x, me->obstacles->y); *vx = me->id; *vy = 0;",
          ".range = 8");
    /* The circle, grown by the agent's radius, is grazed at 4 m along a 3-4-5 triangle. */
    ss_test_write(
        "s.json",
        "{\"agents\": [{\"start\": [100, 0], \"goal\": [110, 1]}, {\"start\": [100, -3], \"goal\": "
        "[0, 0], \"radius\": 0.3},"
        "{\"start\": [100, 5], \"goal\": [0, 5]}, {\"start\": [100, 9], \"goal\": [0, 9]}],"
        "\"obstacles\": [{\"box\": [93, -1, 94, 1]}, {\"circle\": [105, 0, 2.5]}, {\"box\": [120, "
        "0, 121, 1]}]}");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace trace s.json -a ./teller.so -o t.csv"),
                       "0.05 s at 100.00 0.00, path 103.20 2.40, goal 110 1, 2 agents from 100.05 "
                       "-3.00 r 0.30 v 1.00, 2 obstacles from 102.50 0.00");
}

Test(plugins, a_velocity_that_is_nan_or_absurd_fails_that_scenario_alone)
{
    build("faulty",
          "double d = hypot(me->goal_x - me->x, me->goal_y - me->y);"
          "*vx = me->time < 1 || me->id < 1 ? (me->goal_x - me->x) / d : me->speed > 2 ? 1e9 : "
          "NAN; *vy = 0;",
          "");
    const char *one = "{\"start\": [0, 0], \"goal\": [5, 0]}";
    ss_test_write(
        "s.json",
        ss_test_format(
            "[{\"agents\": [%s]}, {\"agents\": [%s, {\"start\": [0, 3], \"goal\": [5, 3]}]},"
            "{\"agents\": [%s, {\"start\": [0, 3], \"goal\": [5, 3], \"speed\": 3}]}]",
            one, one, one));
    ss_test_run_ok("steerspace import s.json -o s.h5");
    ss_test_result result = ss_test_run("steerspace simulate s.h5 -a ./faulty.so --csv");
    cr_expect_eq(result.status, 0);
    SS_EXPECT_CONTAINS(result.err, "faulty gave agent 1 of scenario 1 the velocity (nan, 0) m/s at "
                                   "1.00 s; that scenario fails, as do 1 more");
    cr_expect_float_eq(ss_test_csv_number(result.out, 0, "coverage"), 1.0 / 3, 1e-9);
}

Test(plugins, a_shard_names_one_on_its_panel_without_its_path)
{
    build("idle", "(void)me, *vx = *vy = 0;", "");
    ss_test_run_ok("steerspace run -c single-agent -n 2 -a ./idle.so,orca --panel ./idle.so "
                   "--shard 0/1 -o part.h5 && rm idle.so && steerspace merge part.h5 -o s.h5");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify s.h5 2>&1"), "no differences");
}

Test(plugins, one_may_keep_a_name_that_was_free_in_1_0)
{
    build("hrvo", "(void)me, *vx = *vy = 0;", "");
    const char *run = "steerspace run -c single-agent -n 2 -o s.h5 --resume -a";
    ss_test_run_ok("%s ./hrvo.so && %s ./hrvo.so", run, run);
    cr_expect_eq(ss_test_run("%s hrvo", run).status, 1);
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify s.h5"), "hrvo is not the built-in");
    ss_test_run_ok("steerspace simulate s.h5 -a hrvo --force");
    cr_expect_not(ss_test_contains(ss_test_run_ok("steerspace verify s.h5"), "hrvo"));
    ss_test_run_ok("steerspace simulate s.h5 -a ./hrvo.so --force && steerspace verify s.h5");
    ss_test_run_ok("steerspace search -c single-agent -a ./hrvo.so --budget 1000 --keep 2 -o f.h5 "
                   "&& steerspace verify --all f.h5");
}

Test(plugins, a_signal_ends_a_run_that_is_stuck_in_one_and_leaves_no_litter)
{
    build("stuck", "(void)me, *vx = *vy = 0; kill(getpid(), SIGTERM); for (;;) pause();", "");
    size_t files = ss_test_file_count();
    ss_test_result result =
        ss_test_run("exec steerspace run -q -j 1 -c single-agent -n 1 -a ./stuck.so -o s.h5");
    cr_expect_eq(result.status, 128 + SIGTERM);
    cr_expect_str_empty(result.err);
    cr_expect_eq(ss_test_file_count(), files);
}

Test(plugins, a_wrong_one_is_refused_with_the_cause)
{
    build("future", "(void)me, *vx = *vy = 0;", ".version = 3");
    build("orca", "(void)me, *vx = *vy = 0;", "");
    build("path", "(void)me, *vx = *vy = 0;", ".name = \"../x\"");
    ss_test_build_plugin(ss_test_write("empty.c", "int nothing;"), "empty");
    ss_test_write("s.json", ss_test_ring(2, 3, 0, 0));
    static const char *const cases[][2] = {{"./future.so", "built for plug-in version 3"},
                                           {"./orca.so", "belongs to a built-in algorithm"},
                                           {"./path.so", "its name must be"},
                                           {"./empty.so", "does not define ss_steering_plugin"},
                                           {"./absent.so", "cannot load a plug-in: ./absent.so"},
                                           {"empty.so", "did you mean './empty.so'?"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ss_test_result result = ss_test_run("steerspace trace s.json -a %s -o t.csv", cases[i][0]);
        cr_expect_neq(result.status, 0);
        SS_EXPECT_CONTAINS(result.err, cases[i][1]);
    }
}
