/* The Python package. The checks themselves are in tests/python/. */
#include "tests/support/outside_support.h"

#include <stdio.h>

static void expect_checks(const char *name)
{
    char path[1024];
    snprintf(path, sizeof path, "'%s/tests/python/check_%s.py'", SS_SOURCE_DIR, name);
    ss_test_result result = ss_test_run_python(path);
    cr_expect_eq(result.status, 0, "%s%s", result.out, result.err);
}

Test(python, its_structs_match_the_headers)
{
    expect_checks("structs");
}

Test(python, scenarios_and_runs_work_in_memory)
{
    expect_checks("scenarios");
}

Test(python, a_policy_is_ranked_searched_against_and_shrunk)
{
    expect_checks("policies");
}

Test(python, a_robot_is_searched_against_and_shrunk)
{
    expect_checks("robot_search");
}
