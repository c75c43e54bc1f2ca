#include "tests/support/support.h"

/* Two agents that ignore each other pass with their centres `apart` metres apart. They walk 5 cm a
 * step from 4 m away, so there is a frame in which they are side by side. */
static void expect_passing(double radius, double apart, double deepest, int clean)
{
    ss_test_write(
        "pass.json",
        ss_test_format(
            "{\"agents\": [{\"start\": [-2, 0], \"goal\": [4, 0], \"radius\": %g, \"speed\": 1},"
            "{\"start\": [2, %g], \"goal\": [-4, %g], \"radius\": %g, \"speed\": 1}]}",
            radius, apart, apart, radius));
    const char *traced = ss_test_run_ok(
        "mkdir -p runs && steerspace trace pass.json -a ghost -o runs/0.csv --csv --force");
    const char *scored = ss_test_run_ok("steerspace score runs --scenario pass.json --csv");
    for (const char *const *csv = (const char *[]){traced, scored, NULL}; *csv; csv++) {
        cr_expect_float_eq(ss_test_csv_number(*csv, 0, "deepest"), deepest, 1e-5, "%s", *csv);
        cr_expect_eq(ss_test_csv_number(*csv, 0, "clean"), clean, "%s", *csv);
    }
}

Test(clean, an_overlap_may_be_2_cm_deep_and_less_for_small_agents)
{
    expect_passing(0.5, 1.1, 0, 1);
    expect_passing(0.5, 0.981, 0.019, 1);
    expect_passing(0.5, 0.979, 0.021, 0);
    expect_passing(0.1, 0.191, 0.009, 1);
    expect_passing(0.1, 0.189, 0.011, 0);
}

Test(clean, a_run_through_a_wall_or_without_arrival_is_not_clean)
{
    ss_test_write("wall.json", "{\"agents\": [{\"start\": [-2, 0], \"goal\": [2, 0]}], "
                               "\"obstacles\": [{\"box\": [-0.1, -1, 0.1, 1]}]}");
    const char *const runs[] = {"0,1,-2,2\n0,2,2,2\n0,3,2,0\n", "0,1,2,0\n", "0,1,-2,2\n"};
    for (int i = 0; i < 3; i++) {
        ss_test_write("run.csv", ss_test_format("id,time,x,y\n0,0,-2,0\n%s", runs[i]));
        const char *said = ss_test_run_ok("steerspace score run.csv --scenario wall.json");
        SS_EXPECT_CONTAINS(said, i == 0 ? "run is clean" : "run is not clean");
    }
}
