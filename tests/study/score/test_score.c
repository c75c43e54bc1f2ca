#include "analyze/metrics/assessment.h"
#include "core/base/array.h"
#include "io/trajectory/file.h"
#include "io/trajectory/write.h"
#include "tests/support/outside_support.h"
#include "tests/support/sim_support.h"
#include "tests/support/study_support.h"

static void expect_same_from_file(const ss_traced_run *traced, const char *format,
                                  const ss_outcome *stored)
{
    const ss_trajectory_writer *writer = NULL;
    const char *path = ss_test_path("run");
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file);
    SS_ASSERT_OK(ss_trajectory_writer_find(format, path, &writer, &err));
    SS_ASSERT_OK(writer->write(file, traced, &err));
    fclose(file);
    ss_trajectory run;
    ss_assessment scored;
    SS_ASSERT_OK(ss_trajectory_read(path, &(ss_trajectory_options){.scenario = traced->scenario},
                                    &run, &err));
    SS_ASSERT_OK(ss_assess(&run, traced->scenario, &scored, &err));
    const ss_outcome *got = &scored.outcome;
    cr_expect(fabs(got->quality - stored->quality) < 1e-5 &&
                  fabs(got->path_ratio - stored->path_ratio) < 1e-5 &&
                  got->collisions == stored->collisions && got->arrived == stored->arrived &&
                  got->solved == stored->solved,
              "%s as %s: quality %f, %u collisions, %u arrived; stored were %f, %u, %u",
              traced->name, format, got->quality, got->collisions, got->arrived, stored->quality,
              stored->collisions, stored->arrived);
    ss_assessment_free(&scored);
    ss_trajectory_free(&run);
}

static void expect_same_from_files(ss_scenario *scenario, const char *algorithm)
{
    static const char *const formats[] = {"csv", "rec", "pedpy"};
    ss_algorithm_list chosen = {0};
    ss_trajectory run = {0};
    ss_outcome stored;
    SS_ASSERT_OK(ss_scenario_plan(scenario, &err));
    SS_ASSERT_OK(ss_algorithms_parse(algorithm, &chosen, &err));
    SS_ASSERT_OK(ss_simulate_batch(&scenario, 1, chosen.items[0], 1, NULL, &stored, &err));
    SS_ASSERT_OK(ss_simulate_trace(scenario, chosen.items[0], 1, NULL, &run, NULL, &err));
    for (size_t i = 0; i < SS_COUNT(formats); i++)
        expect_same_from_file(&(ss_traced_run){algorithm, scenario, &run}, formats[i], &stored);
    ss_trajectory_free(&run);
    ss_algorithms_free(&chosen);
}

Test(score, a_trace_scored_from_its_file_equals_the_stored_result)
{
    static const char *const algorithms[] = {"orca", "ppr", "reactive", "social-force", "ghost"};
    ss_scenario_list list = ss_test_generate("representative", 20);
    for (size_t i = 0; i < list.count; i++)
        expect_same_from_files(list.items[i], algorithms[i % SS_COUNT(algorithms)]);
    ss_scenario_list_free(&list);
    /* One with no path, one that starts arrived, and one with two goals; then a crowd. */
    const char *const odd[] = {
        "{\"agents\": [{\"start\": [0, 0], \"goal\": [5, 0]}, {\"start\": [0, 5], \"goal\": [0, "
        "5]}, {\"start\": [0, 9], \"goals\": [[3, 9], [0, 9]]}], \"obstacles\": [{\"circle\": [5, "
        "0, 2]}]}",
        ss_test_ring(30, 7, 0, 0)};
    for (size_t i = 0; i < SS_COUNT(odd); i++) {
        ss_test_walk walk = ss_test_walk_json("ghost", odd[i]);
        expect_same_from_files(walk.scenario, "ppr");
        ss_test_walk_free(&walk);
    }
}

static void write_three_lanes(void)
{
    ss_test_write("s.json",
                  "{\"agents\": [{\"start\": [0, 0], \"goal\": [4.5, 0]}, {\"start\": [0, 5], "
                  "\"goal\": [4.5, 5]}, {\"start\": [0, 9], \"goal\": [4.5, 9]}], \"obstacles\": "
                  "[{\"box\": [0.9, 8, 1.1, 10]}]}");
    /* Numbered backwards. One walks on past its goal, one stops short, one jumps the wall. */
    ss_test_write("run.csv", "id,time,x,y\n9,0,0,0\n9,2,2,0\n9,4,4,0\n9,6,9,0\n"
                             "8,0,0,5\n8,2,2,5\n8,4,3.99,5\n7,0,0,9\n7,2,2,9\n7,4,4,9\n");
}

Test(score, agents_are_judged_against_their_scenario)
{
    write_three_lanes();
    const char *csv = ss_test_run_ok("steerspace score run.csv --scenario s.json --csv");
    SS_EXPECT_CONTAINS(csv,
                       "agent,arrived,collisions,time,energy,distance,max_speed,quality,score\n"
                       "9,1,0,4,40,4,1,0.96");
    cr_expect_float_eq(ss_test_csv_number(csv, 0, "quality"), 2 * sqrt(2.23 * 1.26) / 3.49, 1e-9);
    SS_EXPECT_CONTAINS(csv, "\n8,0,0,inf,");
    SS_EXPECT_CONTAINS(csv, ",0,inf\n7,1,1,4,40,4,1,0,94\n");
    ss_test_result judged = ss_test_run(
        "steerspace score run.csv --scenario s.json --csv --all-metrics --weights 0,2,1 "
        "--agent-weights 7=50:100:1 --require 'time < 5'");
    cr_expect_eq(judged.status, 1);
    SS_EXPECT_CONTAINS(judged.err, "1 agent fails the requirement");
    cr_expect_eq(ss_test_csv_number(judged.out, 0, "score"), 48);
    cr_expect_eq(ss_test_csv_number(judged.out, 2, "score"), 490);
    cr_expect_eq(ss_test_csv_find(judged.out, "passed", "0"), 1);
    cr_expect_eq(ss_test_csv_number(judged.out, 0, "max_window_distance"), 3);
    cr_expect_eq(ss_test_run("steerspace score run.csv --agent-weights 1=1:1:1").status, 2);
}

Test(score, with_no_scenario_a_track_is_measured_whole_at_the_given_radius)
{
    write_three_lanes();
    const char *csv = ss_test_run_ok("steerspace score run.csv --csv");
    cr_expect_eq(ss_test_csv_number(csv, 2, "distance"), 9);
    cr_expect_eq(ss_test_csv_number(csv, 1, "arrived"), 1);
    cr_expect_eq(ss_test_csv_number(csv, 1, "collisions"), 0);
    csv = ss_test_run_ok("steerspace score run.csv --radius 2.1 --csv");
    cr_expect_eq(ss_test_csv_number(csv, 1, "collisions"), 1);
}

static void expect_results_like_ghosts(const char *name)
{
    static const char *const columns[] = {"quality", "coverage", "collisions"};
    const char *csv = ss_test_run_ok("steerspace analyze s.h5 --panel ghost --table means --csv");
    size_t ours = ss_test_csv_find(csv, "algorithm", name);
    size_t ghost = ss_test_csv_find(csv, "algorithm", "ghost");
    for (size_t i = 0; i < SS_COUNT(columns); i++)
        cr_expect_float_eq(ss_test_csv_number(csv, ours, columns[i]),
                           ss_test_csv_number(csv, ghost, columns[i]), 1e-5);
}

Test(score, the_manuals_own_simulator_equals_the_built_in_that_walks_alike)
{
    ss_test_run_ok("steerspace run -o s.h5 -c agent-interactions -n 30 -a ghost -j 1 && "
                   "steerspace export s.h5 --format json -o scenarios");
    cr_assert_eq(
        ss_test_run_python("'" SS_SOURCE_DIR "/examples/walk_straight.py' scenarios runs").status,
        0);
    ss_test_run_ok("steerspace score runs --scenario s.h5 --store straight");
    expect_results_like_ghosts("straight");
}

static void trace_three_runs(void)
{
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages -n 3 -a ghost -j 1 && "
                   "mkdir -p runs/narrow-passages && cp s.h5 before.h5 && "
                   "t() { steerspace trace s.h5 -s $1 -a ghost -o runs/narrow-passages$2; } && "
                   "t 0 /0.csv && t 1 -1.rec && t 2 /2.txt");
}

Test(score, a_folder_of_mixed_formats_is_stored_once_and_alike_on_any_threads)
{
    trace_three_runs();
    const char *csv = ss_test_run_ok("steerspace score runs --scenario s.h5 --csv");
    cr_expect_eq(ss_test_csv_find(csv, "scenario", "narrow-passages/2"), 2);
    cr_expect_eq(ss_test_csv_rows(ss_test_run_ok("steerspace score runs --csv")), 3);
    ss_test_run_ok("steerspace score runs --scenario s.h5 --store mine -j 1 && "
                   "steerspace score runs/ --scenario before.h5 --store mine -j 2");
    cr_expect(ss_test_same_bytes("s.h5", "before.h5"));
    ss_test_refused(1, "steerspace score runs --scenario s.h5 --store mine", "--force");
    ss_test_refused(2, "steerspace score runs --scenario s.h5 --store orca", "orca");
    ss_test_run_ok("steerspace score runs --scenario s.h5 --store mine --force");
    expect_results_like_ghosts("mine");
}

Test(score, wrong_doubled_or_missing_runs_are_named_and_leave_the_study_alone)
{
    const char *store = "steerspace score runs --scenario s.h5 --store mine";
    trace_three_runs();
    ss_test_run_ok("mv runs/narrow-passages/0.csv runs/narrow-passages/2.csv");
    ss_test_refused(1, store, "are runs of the same scenario");
    ss_test_run_ok("rm runs/narrow-passages/2.txt");
    ss_test_refused(1, store, "runs/narrow-passages/2.csv: ");
    ss_test_run_ok("mv runs/narrow-passages/2.csv runs/narrow-passages/0.csv");
    ss_test_refused(1, store, "lacks the runs of 1 scenario (narrow-passages/2)");
    ss_test_refused(0, "steerspace score runs --scenario s.h5", "left out: 1 (narrow-passages/2)");
    cr_expect(ss_test_same_bytes("s.h5", "before.h5"));
    const char *csv = ss_test_run_ok("steerspace score runs --scenario s.h5 --missing-fails --csv");
    cr_expect_eq(ss_test_csv_number(csv, 2, "quality"), 0);
    write_three_lanes();
    ss_test_write("moved.csv", "id,time,x,y\n0,0,0,0\n1,0,0,5\n2,0,0,8\n");
    ss_test_refused(1, "steerspace score s.json", "s.json is not a trajectory");
    ss_test_refused(1, "steerspace detect s.json", "s.json is not a trajectory");
    ss_test_refused(2, "steerspace score moved.csv --missing-fails", "is for a folder");
    ss_test_refused(1, "steerspace score moved.csv --scenario s.json", "id 2 begins at (0, 8)");
}

Test(score, in_a_folder_nothing_counts_after_the_time_limit)
{
    /* The limit is 3 x 4 s + 10 s + 1 s. */
    ss_test_write("s.json", "{\"agents\": [{\"start\": [0, 0], \"goal\": [4, 0], \"speed\": 1}]}");
    ss_test_run_ok("mkdir late timely");
    ss_test_write("timely/0.csv", "id,time,x,y\n0,0,0,0\n0,23,4,0\n");
    ss_test_write("late/0.csv", "id,time,x,y\n0,0,0,0\n0,23.1,4,0\n");
    const char *csv = ss_test_run_ok("steerspace score timely --scenario s.json --csv");
    cr_expect_eq(ss_test_csv_number(csv, 0, "arrived"), 1);
    ss_test_result late = ss_test_run("steerspace score late --scenario s.json --csv");
    cr_expect_eq(ss_test_csv_number(late.out, 0, "arrived"), 0);
    SS_EXPECT_CONTAINS(late.err, "time limit");
}
