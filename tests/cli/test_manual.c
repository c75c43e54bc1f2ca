/* The examples of the README, the manual and --help run, and the manual's links are valid. */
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
enum { WITH_HELP = 0 };
#else
enum { WITH_HELP = 1 };
#endif

Test(manual, its_example_commands_run)
{
    const char *ran = run_script("run_examples.py", WITH_HELP ? "--with-help" : "");
    SS_EXPECT_CONTAINS(ran, "README.md: steerspace run ");        /* indented */
    SS_EXPECT_CONTAINS(ran, "scoring.md: steerspace score ");     /* fenced */
    SS_EXPECT_CONTAINS(ran, "behaviours.md: steerspace detect "); /* after a prompt */
    if (WITH_HELP)
        SS_EXPECT_CONTAINS(ran, "\nlist: steerspace list");
}

Test(manual, its_links_and_anchors_lead_somewhere)
{
    cr_expect_gt(strtol(run_script("check_links.py", ""), NULL, 10), 100);
}
