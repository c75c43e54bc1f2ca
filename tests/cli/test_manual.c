/* The examples of the README, the manual and --help run, and the manual's links are valid. */
#include "tests/support/outside_support.h"
#include "tests/support/support.h"

#include <stdlib.h>

static const char *run_script(const char *script, const char *argument)
{
    if (ss_test_run("python3 --version").status != 0)
        cr_skip_test("python3 is not installed");
    return ss_test_run_ok("OMP_NUM_THREADS=1 python3 -B '%s/tests/manual/%s' '%s' %s",
                          SS_SOURCE_DIR, script, SS_SOURCE_DIR, argument);
}

/* Sanitized programs start slowly, and the manual's examples already cover the commands. */
#ifdef __SANITIZE_ADDRESS__
enum { FULL = 0 };
#else
enum { FULL = 1 };
#endif

Test(manual, its_example_commands_run)
{
    const char *ran = run_script("run_examples.py", FULL ? "--full" : "");
    SS_EXPECT_CONTAINS(ran, "README.md: steerspace run ");        /* indented */
    SS_EXPECT_CONTAINS(ran, "scoring.md: steerspace score ");     /* fenced */
    SS_EXPECT_CONTAINS(ran, "behaviours.md: steerspace detect "); /* after a prompt */
    if (FULL) {
        SS_EXPECT_CONTAINS(ran, "tutorial.md: the output is as shown");
        SS_EXPECT_CONTAINS(ran, "\nlist: steerspace list");
    }
}

Test(manual, the_readmes_policy_gets_a_place_on_the_leaderboard)
{
    ss_test_run_ok("steerspace curate -o hard.h5 -n 2 -c passing-place --where 'agents == 2' "
                   "-a orca,speed-model");
    ss_test_run_ok("sed '1,/<<END$/d; /^END$/,$d' '%s/README.md' >policy.py", SS_SOURCE_DIR);
    ss_test_result result = ss_test_run_python("policy.py");
    cr_assert_eq(result.status, 0, "%s", result.err);
    const char *table =
        ss_test_run_ok("sed -n '/^END$/{n;s/$/ --csv/p}' '%s/README.md' | sh", SS_SOURCE_DIR);
    /* Two agents that ignore each other in a lane for one both arrive, and always collide. */
    size_t row = ss_test_csv_find(table, "algorithm", "mine");
    cr_expect_eq(ss_test_csv_number(table, row, "colliding"), 1);
}

Test(manual, its_links_and_anchors_lead_somewhere)
{
    cr_expect_gt(strtol(run_script("check_links.py", ""), NULL, 10), 100);
}
