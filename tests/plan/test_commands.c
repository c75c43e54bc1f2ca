/* `-a joint` in the program's commands. */
#include "tests/support/support.h"

#include <math.h>

Test(joint_commands, a_study_is_the_same_on_any_threads_and_a_scored_trace_equals_it)
{
    const char *run = "steerspace run -c one-lane-passage,narrow-crossings -n 4 -a orca,joint "
                      "--panel orca -q";
    ss_test_run_ok("%s -j 1 -o one.h5 && STEERSPACE_ISA=baseline %s -j 3 -o three.h5", run, run);
    cr_expect(ss_test_same_bytes("one.h5", "three.h5"));
    ss_test_run_ok("steerspace verify one.h5");
    const char *traced =
        ss_test_run_ok("steerspace trace one.h5 -s one-lane-passage/2 -a joint -o run.csv --csv");
    const char *scored =
        ss_test_run_ok("steerspace score run.csv --scenario one.h5 -s one-lane-passage/2 --csv");
    size_t agents = ss_test_csv_rows(scored);
    double sum = 0;
    for (size_t i = 0; i < agents; i++) {
        cr_expect_eq(ss_test_csv_number(scored, i, "arrived"), 1);
        cr_expect_eq(ss_test_csv_number(scored, i, "collisions"), 0);
        sum += ss_test_csv_number(scored, i, "quality");
    }
    cr_expect(fabs(sum / (double)agents - ss_test_csv_number(traced, 0, "quality")) < 1e-5);
    ss_test_run_ok("steerspace report one.h5 -o report -q");
}

Test(joint_commands, with_no_witness_the_output_says_so)
{
    ss_test_write("lane.json", "{\"agents\": [{\"start\": [-2, 0], \"goal\": [2.4, 0]},"
                               "{\"start\": [2, 0], \"goal\": [-2.4, 0]}], \"obstacles\": ["
                               "{\"box\": [-4, -1, 4, -0.7]}, {\"box\": [-4, 0.7, 4, 1]},"
                               "{\"box\": [-4, -1, -3, 1]}, {\"box\": [3, -1, 4, 1]}]}");
    ss_test_result traced = ss_test_run("steerspace trace lane.json -a joint -o run.csv --csv");
    cr_assert_eq(traced.status, 0, "%s", traced.err);
    SS_EXPECT_CONTAINS(traced.err, "joint has no witness for ");
    SS_EXPECT_CONTAINS(traced.err, "does not prove");
    cr_expect_eq(ss_test_csv_number(traced.out, 0, "arrived"), 0);
    ss_test_run_ok("steerspace draw lane.json -a joint,orca -o lane.png && "
                   "steerspace view lane.json -a joint -o lane.html");
}

Test(joint_commands, it_is_listed_with_its_parameter)
{
    const char *listed = ss_test_run_ok("steerspace list");
    SS_EXPECT_CONTAINS(listed, "the witness planner");
    SS_EXPECT_CONTAINS(listed, "joint:effort=1");
}
