/* Plug-ins of version 2, which keep state for each scenario. */
#include "tests/support/outside_support.h"
#include "tests/support/sim_support.h"

#include <steerspace/stepper.h>

static const char preamble[] =
    "#include <assert.h>\n#include <math.h>\n#include <stdatomic.h>\n#include <stdio.h>\n"
    "#include <stdlib.h>\n#include <steerspace/plugin.h>\n"
    "static void walk(const ss_plugin_agent *a, double share, double *vx, double *vy) {\n"
    "    double dx = a->path_x - a->x, dy = a->path_y - a->y;\n"
    "    double scale = share * a->speed / fmax(hypot(dx, dy), 1e-9);\n"
    "    *vx = dx * scale, *vy = dy * scale; }\n";

static void build(const char *name, const char *code, const char *members)
{
    const char *source = ss_test_format(
        "%s%s\nconst ss_plugin ss_steering_plugin = {SS_PLUGIN_VERSION, \"%s\", %s};\n", preamble,
        code, name, members);
    ss_test_build_plugin(ss_test_write("plugin.c", source), name);
}

static void expect_the_same_on_any_threads(const char *plugins, const char *categories)
{
    const char *run = ss_test_format("steerspace run -c %s -n 20 -q -a %s", categories, plugins);
    ss_test_run_ok("%s -o one.h5 -j 1 && STEERSPACE_ISA=baseline %s -o two.h5 -j 2", run, run);
    cr_expect(ss_test_same_bytes("one.h5", "two.h5"));
}

/* All three count the calls, and walk at a speed that depends on the count: in an agent's memory,
 * in a scenario's state, and in a global variable. */
Test(plugin_state, state_is_kept_for_each_scenario_however_it_is_held)
{
    build("memory",
          "static void steer(const ss_plugin_agent *a, double *vx, double *vy) {\n"
          "    walk(a, fmin(++a->memory[0] / 40, 1), vx, vy); }",
          ".steer = steer");
    const char *create =
        "static _Atomic int alive;\n"
        "static const char *create(const ss_plugin_scenario *s, void **state) {\n"
        "    alive++; *state = calloc(s->agent_count, sizeof(double)); return 0; }\n"
        "static void destroy(void *state) { alive--; free(state); }\n"
        "__attribute__((destructor)) static void end(void) { assert(!alive); }\n";
    build("each",
          ss_test_format("%sstatic void steer(const ss_plugin_agent *a, double *vx, double *vy) {\n"
                         "    walk(a, fmin(++((double *)a->state)[a->id] / 40, 1), vx, vy); }",
                         create),
          ".steer = steer, .create = create, .destroy = destroy");
    build("global",
          "static _Atomic int alive; static double steps;\n"
          "static const char *create(const ss_plugin_scenario *s, void **state) {\n"
          "    steps = 0; return alive++ ? \"two at once\" : 0; }\n"
          "static void destroy(void *state) { alive--; }\n"
          "static void all(void *state, const ss_plugin_scenario *s, double *v) { steps++;\n"
          "    for (size_t i = 0; i < s->agent_count; i++)\n"
          "        walk(s->agents[i], fmin(steps / 40, 1), v + 2 * i, v + 2 * i + 1); }",
          ".create = create, .destroy = destroy, .steer_all = all, .exclusive = 1");
    const char *all = "./memory.so,./each.so,./global.so";
    expect_the_same_on_any_threads(all, "agent-interactions,narrow-passages");
    ss_test_write("crowd.json", ss_test_ring(200, 60, 0, 0));
    ss_test_run_ok("steerspace import crowd.json -o crowd.h5 && steerspace simulate crowd.h5 -a %s",
                   all);
    static const char *const others[] = {"each", "global"};
    for (size_t i = 0; i < 2; i++) {
        ss_test_same_results("two.h5", "agent-interactions", "memory", others[i], 0);
        ss_test_same_results("two.h5", "narrow-passages", "memory", others[i], 0);
        ss_test_same_results("crowd.h5", "imported", "memory", others[i], 0);
    }

    /* A stepper keeps many scenarios open, and is closed here before they end. */
    ss_stepper_options options = ss_stepper_defaults();
    for (size_t i = 0; i < 2; i++) {
        ss_stepper *stepper = NULL;
        const ss_stepper_batch *batch = NULL;
        options.others = ss_test_path(ss_test_format("%s.so", others[i]));
        SS_ASSERT_OK(ss_stepper_open(ss_test_path("two.h5"), &options, NULL, &stepper, &err));
        cr_expect_eq(ss_stepper_next(stepper, &batch, NULL), i == 0 ? SS_OK : SS_EUSAGE);
        ss_stepper_close(stepper);
    }
}

Test(plugin_state, create_is_told_the_whole_scenario_and_may_refuse_it)
{
    build("tell",
          "static const char *create(const ss_plugin_scenario *s, void **state) {\n"
          "    printf(\"%zu agents, the last at %g; %g s;\", s->agent_count,\n"
          "           s->agents[s->agent_count - 1]->x, s->time_step);\n"
          "    for (const ss_plugin_shape *o = s->shapes; o < s->shapes + s->shape_count; o++) {\n"
          "        double area = 0; const double *c = o->corners; size_t n = o->corner_count;\n"
          "        for (size_t k = 0; k < n; k++)\n"
          "            area += c[2 * k] * c[(2 * k + 3) % (2 * n)] - c[2 * k + 1] * c[(2 * k + 2) "
          "% (2 * n)];\n"
          "        printf(\" %zu %g %g %g;\", n, area / 2, o->y, o->radius); }\n"
          "    return \"no licence\"; }\n"
          "static void destroy(void *state) { abort(); }\n"
          "static void all(void *state, const ss_plugin_scenario *s, double *v) { abort(); }",
          ".create = create, .destroy = destroy, .steer_all = all");
    ss_test_write("s.json", "{\"agents\": [{\"start\": [0, 0], \"goal\": [5, 0]}, {\"start\": [7, "
                            "0], \"goal\": [7, 3]}],"
                            "\"obstacles\": [{\"box\": [90, 0, 92, 3]}, {\"circle\": [0, 80, 2]},"
                            "{\"polygon\": [[0, 50], [0, 54], [2, 50]]}]}");
    ss_test_result result = ss_test_run("steerspace trace s.json -a ./tell.so -o run.csv");
    cr_expect_eq(result.status, 1);
    cr_expect_str_eq(result.out, "2 agents, the last at 7; 0.05 s; 4 6 0 0; 0 0 80 2; 3 4 0 0;");
    SS_EXPECT_CONTAINS(result.err, "tell cannot start scenario 0: no licence");
}

static void expect_a_clear_pass(const char *name)
{
    ss_test_write("pair.json", ss_test_ring(2, 5, 0, 0));
    const char *csv =
        ss_test_run_ok("steerspace trace pair.json -a ./%s.so -o run.csv --csv", name);
    cr_expect(ss_test_csv_number(csv, 0, "arrived") == 2 &&
                  ss_test_csv_number(csv, 0, "collisions") == 0,
              "%s", csv);
}

Test(plugin_state, the_cpp_example_avoids_and_does_not_depend_on_threads)
{
    ss_test_run_ok("c++ -shared -fPIC -O1 -Wall -Wextra -Werror -I'%s/include' "
                   "'%s/examples/give_way.cc' -o give_way.so",
                   SS_SOURCE_DIR, SS_SOURCE_DIR);
    expect_a_clear_pass("give_way");
    expect_the_same_on_any_threads("./give_way.so", "agent-interactions,representative");
}

Test(plugin_state, the_rvo2_example_does_not_depend_on_threads)
{
    if (ss_test_run("pkg-config RVO").status != 0)
        cr_skip_test("the RVO2 library is not installed");
    ss_test_run_ok(
        "c++ -shared -fPIC -O1 -I'%s/include' '%s/examples/rvo2.cc' -o rvo2.so "
        "$(pkg-config --cflags --libs RVO) -Wl,-rpath,$(pkg-config --variable=libdir RVO)",
        SS_SOURCE_DIR, SS_SOURCE_DIR);
    expect_the_same_on_any_threads("./rvo2.so", "agent-interactions,representative");
}
