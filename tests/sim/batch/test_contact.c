#include "tests/support/outside_support.h"

/* Agent 1 takes steps of 2 m, from x = -1 to x = 1 over a thin wall. Agent 0 is far from it. */
Test(contact, a_jump_over_a_wall_is_a_collision_as_in_the_scored_trace)
{
    const char *source =
        "#include <steerspace/plugin.h>\n"
        "static void steer(const ss_plugin_agent *me, double *vx, double *vy) { *vx = me->id ? 40 "
        ": 1; *vy = 0; }\n"
        "const ss_plugin ss_steering_plugin = {.version = 1, .name = \"jump\", .steer = steer};\n";
    ss_test_build_plugin(ss_test_write("jump.c", source), "jump");
    ss_test_write("s.json", "{\"agents\": [{\"start\": [0, 9], \"goal\": [2, 9]}, {\"start\": [-3, "
                            "0], \"goal\": [3, 0]}],"
                            "\"obstacles\": [{\"box\": [-0.05, -2, 0.05, 2]}]}");
    const char *simulated =
        ss_test_run_ok("mkdir runs && steerspace trace s.json -a ./jump.so -o runs/0.csv --csv");
    const char *scored = ss_test_run_ok("steerspace score runs --scenario s.json --csv");
    const char *const tables[] = {simulated, scored};
    for (size_t i = 0; i < 2; i++) {
        cr_expect_eq(ss_test_csv_number(tables[i], 0, "arrived"), 2);
        cr_expect_eq(ss_test_csv_number(tables[i], 0, "collisions"), 1);
        cr_expect_eq(ss_test_csv_number(tables[i], 0, "solved"), 0);
    }
}
