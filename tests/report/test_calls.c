/* ss_report, ss_view and ss_draw, called as a program would call them. */
#include "tests/support/support.h"

#include <steerspace/inspect.h>
#include <steerspace/share.h>

Test(report_calls, with_no_options_write_what_the_commands_write)
{
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages -n 1 -a orca && "
                   "steerspace report s.h5 -o command && steerspace view s.h5 -o command/v.html && "
                   "steerspace draw s.h5 -o command/d.png");
    const char *study = ss_test_path("s.h5");
    ss_table *counts = NULL;
    SS_ASSERT_OK(ss_report(study, ss_test_path("call"), NULL, NULL, &counts, &err));
    ss_table_free(counts);
    SS_ASSERT_OK(ss_view(study, ss_test_path("call/v.html"), NULL, NULL, &err));
    SS_ASSERT_OK(ss_draw(&study, 1, ss_test_path("call/d.png"), NULL, NULL, &counts, &err));
    cr_expect_eq(ss_table_number(counts, 0, 0), 1);
    ss_table_free(counts);
    ss_test_run_ok("diff -r command call");
}

Test(report_calls, view_quotes_its_numbers_and_never_replaces_its_input)
{
    const char *walk = ss_test_write("walk.csv", "id,frame,x,y\n0,0,0,0\n0,10,1,0\n");
    ss_view_options options = ss_view_defaults();
    options.fps = 12.5;
    options.radius = 0.3;
    options.force = true;
    SS_ASSERT_OK(ss_view(walk, ss_test_path("call.html"), &options, NULL, &err));
    ss_test_run_ok("steerspace view walk.csv --fps 12.5 --radius 0.3 -o command.html");
    cr_expect(ss_test_same_bytes("call.html", "command.html"));
    cr_expect_neq(ss_view(walk, walk, &options, NULL, NULL), SS_OK);
    SS_EXPECT_CONTAINS(ss_test_read("walk.csv", NULL), "id,frame,x,y");
}

Test(report_calls, draw_needs_a_file)
{
    cr_expect_eq(ss_draw(NULL, 0, ss_test_path("d.png"), NULL, NULL, &(ss_table *){0}, NULL),
                 SS_EUSAGE);
}
