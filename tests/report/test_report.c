/* What `report` and `view` do on the disk, and their figures. tests/page/ drives the pages. */
#include "analyze/stats/projection.h"
#include "report/page/standings.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

static void make_study(void)
{
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages -n 12 -a orca,reactive");
}

Test(report, gives_the_same_bytes_on_any_thread_count_and_prints_its_path)
{
    make_study();
    cr_expect_str_eq(ss_test_run_ok("steerspace report s.h5 -o a/b/ -j 1"), "a/b/index.html\n");
    ss_test_run_ok("steerspace report \"$PWD/s.h5\" -o c -j 3 && diff -r a/b c");
    cr_expect_str_eq(ss_test_run_ok("find a c -name '.*'"), "");
}

Test(report, replaces_nothing_without_force_and_keeps_other_files)
{
    make_study();
    ss_test_run_ok("mkdir r && echo mine >r/notes.txt && echo mine >r/methods.tex");
    ss_test_result refused = ss_test_run("steerspace report s.h5 -o r");
    cr_expect_eq(refused.status, 1);
    SS_EXPECT_CONTAINS(refused.err, "r/methods.tex already exists; use --force");
    cr_expect_str_eq(ss_test_run_ok("ls -A r"), "methods.tex\nnotes.txt\n");
    ss_test_run_ok("steerspace report s.h5 -o r --force");
    cr_expect_str_neq(ss_test_read("r/methods.tex", NULL), "mine\n");
    cr_expect_str_eq(ss_test_read("r/notes.txt", NULL), "mine\n");
}

Test(report, leaves_no_folder_when_it_fails)
{
    make_study();
    ss_test_write("walk.csv", "id,time,x,y\n0,0,0,0\n0,1,1,0\n");
    ss_test_result wrong = ss_test_run("steerspace report walk.csv -o new/r");
    cr_expect_eq(wrong.status, 1);
    SS_EXPECT_CONTAINS(wrong.err, "steerspace view");
    ss_test_result full =
        ss_test_run("trap '' XFSZ; ulimit -f 100; steerspace report s.h5 -o new/r");
    cr_expect_eq(full.status, 1, "%s", full.err);
    cr_expect_not(ss_test_exists("new"));
}

Test(report, replays_as_many_as_are_asked_for)
{
    make_study();
    const char *count = "grep -c 'id=\"packet:0/replay/' r/index.html";
    /* Two hard scenarios make one family, whose typical member is always replayed. */
    cr_expect_str_eq(
        ss_test_run_ok("steerspace report s.h5 -o r --replays 0 >/dev/null; %s", count), "1\n");
    cr_expect_str_eq(
        ss_test_run_ok("steerspace report s.h5 -o r --replays 9 --force >/dev/null; %s", count),
        "9\n");
}

Test(report, view_refuses_what_it_cannot_show_and_leaves_no_page)
{
    make_study();
    ss_test_write("bad.csv", "id,time,x,y\n0,0,0,0\n0,1,one,0\n");
    ss_test_result bad = ss_test_run("steerspace view bad.csv -o p.html");
    cr_expect_eq(bad.status, 1);
    SS_EXPECT_CONTAINS(bad.err, "bad.csv:3");
    cr_expect_eq(ss_test_run("steerspace view s.h5 -o p.html").status, 2);
    cr_expect_eq(ss_test_run("steerspace view s.h5 -s 3 --fps 10 -o p.html").status, 2);
    cr_expect_not(ss_test_exists("p.html"));
    ss_test_run_ok("steerspace view s.h5 -s 3 -o p.html");
    cr_expect_eq(ss_test_run("steerspace view s.h5 -s 4 -o p.html").status, 1);
}

Test(report, view_tells_a_scenario_and_a_recording_in_hdf5_from_a_study)
{
    ss_test_write("one.json", "{\"agents\": [{\"start\": [0, 0], \"goal\": [3, 0]}]}");
    ss_test_run_ok("steerspace view one.json -o a.html && "
                   "steerspace view one.json -a orca,ppr,egocentric,reactive -o b.html");
    cr_expect(ss_test_same_bytes("a.html", "b.html"));
    ss_test_run_ok("steerspace view '%s' -o c.html", ss_test_data("trajectories/00_01a.h5"));
    SS_EXPECT_CONTAINS(ss_test_read("c.html", NULL), "packet:replay");
}

Test(report, the_leader_has_the_lead_and_the_corrected_p_that_compare_gives)
{
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages,single-agent -n 30 -a ppr,reactive");
    const char *compared = ss_test_run_ok("steerspace compare s.h5 -a ppr,reactive --csv");
    ss_study *study = NULL;
    ss_table *leaders = NULL;
    SS_ASSERT_OK(ss_study_open(ss_test_path("s.h5"), &study, &err));
    SS_ASSERT_OK(ss_page_tables_leaders(study, &leaders, &err));
    for (size_t row = 0; row < 2; row++) {
        size_t theirs = ss_test_csv_find(compared, "category", ss_study_category(study, row));
        double difference = ss_test_csv_number(compared, theirs, "difference");
        cr_expect_str_eq(ss_table_text(leaders, row, ss_table_find(leaders, "leader")),
                         difference > 0 ? "reactive" : "ppr");
        cr_expect_float_eq(ss_table_number(leaders, row, ss_table_find(leaders, "lead")),
                           fabs(difference), 1e-12);
        cr_expect_float_eq(ss_table_number(leaders, row, ss_table_find(leaders, "p")),
                           ss_test_csv_number(compared, theirs, "p_holm"), 1e-12);
    }
    ss_table_free(leaders);
    SS_ASSERT_OK(ss_study_close(study, SS_OK, &err));
}

/* The roots of features 0 and 1 are (1, 1, 3, 3) and ten times that; those of feature 2 are
 * (0, 2, 0, 2). Standardised, each is -1 or 1, and the third is uncorrelated with the others. */
Test(report, the_map_of_a_case_worked_on_paper)
{
    const double rows[4][SS_FEATURE_COUNT] = {
        {1, 100, 0, 7}, {1, 100, 4, 7}, {9, 900, 0, 7}, {9, 900, 4, 7}};
    ss_projection map;
    SS_ASSERT_OK(ss_projection_fit((const double *)rows, 4, &map, &err));
    cr_expect_float_eq(map.share[0], 2.0 / 3, 1e-12);
    cr_expect_float_eq(map.share[1], 1.0 / 3, 1e-12);
    for (size_t i = 0; i < 4; i++) {
        cr_expect_float_eq(ss_project(&map, 0, rows[i]), i < 2 ? -sqrt(2) : sqrt(2), 1e-12);
        cr_expect_float_eq(ss_project(&map, 1, rows[i]), i % 2 ? 1 : -1, 1e-12);
    }
    SS_ASSERT_OK(ss_projection_fit((const double *)rows, 1, &map, &err));
    cr_expect_eq(map.share[0], 0);
}
