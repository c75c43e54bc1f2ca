#include "tests/support/scenario_files.h"

static const char *const head_on =
    "{\"agents\": [{\"start\": [0, 0], \"goal\": [2.52, 0], \"speed\": 1},"
    "{\"start\": [3, 0], \"goal\": [1.02, 0], \"speed\": 2}]}";

Test(trace, rows_run_from_time_zero_to_each_arrival)
{
    ss_test_write("in.json", head_on);
    const char *outcome = ss_test_run_ok("steerspace trace in.json -a ghost -o out.csv --csv");
    const char *csv = ss_test_read("out.csv", NULL);
    SS_EXPECT_CONTAINS(csv,
                       "id,time,x,y\n0,0.000000,0.000000,0.000000\n0,0.050000,0.050000,0.000000\n");
    /* The discs touch their goals after 2.02 m and 1.48 m: in steps 41 and 15. */
    cr_assert_eq(ss_test_csv_rows(csv), 42 + 16);
    cr_expect_eq(ss_test_csv_find(csv, "id", "1"), 42);
    cr_expect_float_eq(ss_test_csv_number(csv, 41, "x"), 2.05, 1e-5);
    cr_expect_str_eq(ss_test_csv_cell(csv, 57, "time"), "0.750000");
    cr_expect_eq(ss_test_csv_number(outcome, 0, "arrived"), 2);
    cr_expect_eq(ss_test_csv_number(outcome, 0, "collisions"), 1);
    cr_expect_eq(ss_test_csv_number(outcome, 0, "solved"), 0);
    cr_expect_str_eq(ss_test_run_ok("steerspace trace in.json -a ghost -o -"), csv);
}

Test(trace, an_agent_with_no_path_is_named_and_does_not_arrive)
{
    ss_test_write("in.json",
                  "{\"agents\": [{\"start\": [0, 9], \"goal\": [2, 9]}, {\"start\": [0, 0], "
                  "\"goal\": [5, 0]}], \"obstacles\": [{\"circle\": [5, 0, 2]}]}");
    ss_test_result result = ss_test_run("steerspace trace in.json -a orca -o out.csv --csv");
    cr_assert_eq(result.status, 0);
    SS_EXPECT_CONTAINS(result.err, "in.json: agent 1 has no path");
    cr_expect_eq(ss_test_csv_number(result.out, 0, "arrived"), 1);
}

Test(trace, the_printed_quality_is_what_the_rows_give)
{
    ss_test_write("in.json",
                  "{\"agents\": [{\"start\": [0, 0], \"goal\": [6, 8], \"heading\": 3}]}");
    const char *outcome =
        ss_test_run_ok("steerspace import -o s.h5 in.json >&2 && "
                       "steerspace trace s.h5 -s imported/0 -a ppr -o out.csv --csv");
    const char *csv = ss_test_read("out.csv", NULL);
    double effort = 0;
    ss_vec2 before = {0, 0};
    for (size_t row = 1, rows = ss_test_csv_rows(csv); row < rows; row++) {
        ss_vec2 now = {ss_test_csv_number(csv, row, "x"), ss_test_csv_number(csv, row, "y")};
        double speed = ss_distance(now, before) / 0.05;
        effort += 0.05 * (2.23 + 1.26 * speed * speed);
        before = now;
    }
    double quality = 2 * sqrt(2.23 * 1.26) * (10 - 0.5) / effort;
    cr_expect_lt(quality, 0.99, "turning round takes time");
    cr_expect_float_eq(ss_test_csv_number(outcome, 0, "quality"), quality, 0.001);
}

Test(trace, a_refusal_leaves_no_file_and_keeps_the_old_one)
{
    ss_test_write("in.json", head_on);
    ss_test_write("bad.json", "{\n\"agnets\": []}");
    ss_test_write("old.csv", "old");
    size_t files = ss_test_file_count();
    ss_test_result result = ss_test_run("steerspace trace bad.json -a orca -o out.csv");
    cr_expect_eq(result.status, 1);
    SS_EXPECT_CONTAINS(result.err, "bad.json:2: unknown key 'agnets'; did you mean 'agents'?");
    result = ss_test_run("steerspace trace in.json -a ocra -o out.csv");
    cr_expect_eq(result.status, 2);
    SS_EXPECT_CONTAINS(result.err, "did you mean 'orca'?");
    cr_expect_eq(ss_test_run("steerspace trace in.json -a orca,ppr -o out.csv").status, 2);
    cr_expect_eq(ss_test_run("steerspace trace in.json -a orca -o old.csv").status, 1);
    cr_expect_str_eq(ss_test_read("old.csv", NULL), "old");
    cr_expect_eq(ss_test_file_count(), files);
}
