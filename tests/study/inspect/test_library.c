/* The commands' library functions, called with options that the program never passes. */
#include "study/inspect/show.h"
#include "study/inspect/trace.h"
#include "study/score/score.h"
#include "study/stages/detect_file.h"
#include "study/suite/benchmark.h"
#include "tests/support/support.h"

/* Two agents that walk through each other. */
static void trace_head_on(void)
{
    ss_test_write("pair.json", "{\"agents\": [{\"start\": [-5, 0], \"goal\": [5, 0]},"
                               " {\"start\": [5, 0], \"goal\": [-5, 0]}]}");
    ss_trace_options options = ss_trace_defaults();
    ss_table *table = NULL;
    ss_error err;
    cr_assert_eq(ss_trace(ss_test_path("pair.json"), ss_test_path("run.csv"), NULL, NULL, NULL,
                          &table, &err),
                 SS_EUSAGE);
    options.algorithm = "ghost";
    cr_assert_eq(ss_trace(ss_test_path("pair.json"), ss_test_path("run.csv"), NULL, &options, NULL,
                          &table, &err),
                 SS_OK, "%s", err.message);
    cr_expect_eq(ss_table_integer(table, 0, ss_table_find(table, "collisions")), 1);
    ss_table_free(table);
}

Test(command_functions, return_the_table_with_a_failed_check)
{
    trace_head_on();
    ss_table *table = NULL;
    ss_error err;
    ss_detect_options detect = ss_detect_defaults();
    detect.scenario = ss_test_path("pair.json");
    detect.only = detect.fail_on = "collision";
    cr_expect_eq(ss_detect(ss_test_path("run.csv"), &detect, NULL, NULL, &table, &err), SS_EINPUT);
    cr_assert(table && ss_table_rows(table) == 1);
    cr_expect_str_eq(ss_table_text(table, 0, 0), "collision");
    ss_table_free(table);

    ss_score_options score = ss_score_defaults();
    score.require = "collisions == 0";
    cr_expect_eq(ss_score(ss_test_path("run.csv"), &score, NULL, &table, &err), SS_EINPUT);
    cr_assert(table && ss_table_rows(table) == 2);
    ss_table_free(table);
}

Test(command_functions, refuse_values_that_the_program_refuses_earlier)
{
    trace_head_on();
    ss_table *table = NULL, *tables[SS_ASPECT_COUNT];
    ss_error err;
    const ss_score_options wrong[] = {{.unit = "parsec"}, {.fps = -1}, {.radius = 1e9}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        cr_expect_eq(ss_score(ss_test_path("run.csv"), &wrong[i], NULL, &table, &err), SS_EUSAGE);
    cr_expect_eq(ss_show(ss_test_path("pair.json"), &(ss_show_options){.table = "agent"}, NULL,
                         tables, &err),
                 SS_EUSAGE);
    SS_EXPECT_CONTAINS(err.message, "did you mean 'agents'");
    cr_expect_eq(
        ss_benchmark(NULL, 0, &(ss_suite_options){.by = "row"}, NULL, &table, tables, &err),
        SS_EUSAGE);
}
