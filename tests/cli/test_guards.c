/* The checks that keep a command from losing a file or silently giving a misleading result. */
#include "tests/support/study_support.h"

static const char *const WALKER = "{\"agents\": [{\"start\": [-5, 0], \"goal\": [5, 0]}]}";

Test(guards, force_never_replaces_an_input)
{
    ss_test_write("a.json", WALKER);
    ss_test_run_ok("steerspace trace a.json -a ghost -o t.csv");
    ss_test_refused(2, "steerspace trace a.json -a orca -o ./a.json --force", "is an input too");
    ss_test_refused(2, "steerspace view t.csv --scenario a.json -o a.json --force", "an input too");
    cr_expect_str_eq(ss_test_read("a.json", NULL), WALKER);
}

Test(guards, a_rec_is_not_written_where_floats_would_blur_it)
{
    ss_test_write("a.json", "{\"agents\": [{\"start\": [5e6, 0], \"goal\": [5000010, 0]}]}");
    ss_test_refused(1, "steerspace trace a.json -a ghost -o t.rec", "write CSV or PedPy");
    cr_expect_eq(ss_test_file_count(), 1);
}

Test(guards, stepping_over_a_goal_gets_a_warning)
{
    ss_test_write("a.json", WALKER);
    ss_test_write("over.csv", "id,time,x,y\n0,0,-5,0\n0,7,4.3,0\n0,8,5.7,0\n");
    ss_test_write("past.csv", "id,time,x,y\n0,0,-5,0\n0,7,4.3,0.6\n0,8,5.7,0.6\n");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace score over.csv --scenario a.json").err,
                       "id 0 passes its goal between two rows");
    cr_expect_str_empty(ss_test_run("steerspace score past.csv --scenario a.json").err);
}

Test(guards, results_are_not_stored_under_a_name_that_tables_or_lists_use)
{
    ss_test_run_ok("steerspace generate -o s.h5 -n 1 -c single-agent && mkdir runs && "
                   "steerspace trace s.h5 -a ghost -o runs/single-agent-0.csv");
    ss_test_refused(2, "steerspace score runs --scenario s.h5 --store Panel", "the panel's mean");
    ss_test_refused(2, "steerspace score runs --scenario s.h5 --store a,b", "no comma");
}

Test(guards, detect_leaves_a_study_that_is_not_rated_as_it_was)
{
    ss_test_run_ok("steerspace generate -o s.h5 -n 5 -c single-agent && "
                   "steerspace simulate s.h5 -a ghost && steerspace analyze s.h5 --panel ghost && "
                   "cp s.h5 before.h5");
    ss_test_refused(1, "steerspace detect s.h5", "'steerspace complexity s.h5' first");
    cr_expect(ss_test_same_bytes("s.h5", "before.h5"));
}

Test(guards, rank_says_when_it_mixes_kinds_of_path)
{
    ss_test_write("a.json", WALKER);
    ss_test_run_ok("steerspace import a.json -o s.h5 && steerspace complexity s.h5 --paths grid");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace rank s.h5 a.json"), "rates all alike");
    cr_expect_not(ss_test_contains(ss_test_run_ok("steerspace rank s.h5"), "rates all alike"));
}

Test(guards, a_screening_or_a_shard_is_not_passed_off_as_a_plain_sample)
{
    ss_test_run_ok("steerspace screen -o s.h5 -n 20 -c single-agent && "
                   "steerspace generate -o part.h5 -n 10 -c single-agent --shard 1/2 && "
                   "steerspace report part.h5 -o report");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace show s.h5"), "no random sample");
    SS_EXPECT_CONTAINS(ss_test_read("report/methods.tex", NULL), "5 of 10 random scenarios");
}

Test(guards, rounding_in_a_file_does_not_win_a_case)
{
    ss_test_run_ok("steerspace suite -c one-on-one -o cases --format json && mkdir runs && "
                   "for f in cases/*.json; do name=${f##*/}; "
                   "steerspace trace $f -a orca -o runs/${name%%.json}.csv || exit; done");
    const char *csv =
        ss_test_run_ok("steerspace suite runs -a orca -c one-on-one --by suite --csv");
    for (size_t row = 0; row < 2; row++)
        cr_expect_eq(ss_test_csv_number(csv, row, "best"), 10);
}
