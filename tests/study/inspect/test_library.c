/* The commands' library functions, called with options that the program never passes. */
#include "core/text/table.h"
#include "tests/support/support.h"

#include <steerspace/steerspace.h>

/* Two agents that walk through each other. */
static void trace_head_on(void)
{
    ss_test_write("pair.json", "{\"agents\": [{\"start\": [-5, 0], \"goal\": [5, 0]},"
                               " {\"start\": [5, 0], \"goal\": [-5, 0]}]}");
    ss_trace_options options = ss_trace_defaults();
    ss_table *table = NULL;
    ss_error err;
    cr_assert_eq(
        ss_trace(ss_test_path("pair.json"), ss_test_path("run.csv"), NULL, NULL, &table, &err),
        SS_EUSAGE);
    options.algorithm = "ghost";
    cr_assert_eq(
        ss_trace(ss_test_path("pair.json"), ss_test_path("run.csv"), &options, NULL, &table, &err),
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
    cr_expect_eq(ss_detect(ss_test_path("run.csv"), &detect, NULL, &table, &err), SS_EINPUT);
    cr_assert(table && ss_table_rows(table) == 1);
    cr_expect_str_eq(ss_table_text(table, 0, 0), "collision");
    ss_table_free(table);

    ss_score_options score = ss_score_defaults();
    score.require = "collisions == 0";
    cr_expect_eq(ss_score(ss_test_path("run.csv"), &score, NULL, &table, &err), SS_EINPUT);
    cr_assert(table && ss_table_rows(table) == 2);
    ss_table_free(table);
}
