/* Results of release 1.0.0, whose planners are revision 1, beside today's. */
#include "tests/support/study_support.h"

#include <string.h>

#define RELEASE SS_SOURCE_DIR "/tests/fixtures/release-1.0.0/"
#define OLD_ORCA "results of orca are from its revision 1"

static const char *warnings_of(const char *command)
{
    ss_test_result result = ss_test_run("%s", command);
    cr_assert_eq(result.status, 0, "%s: %s", command, result.err);
    return result.err;
}

Test(revision, is_stored_with_results_and_their_sets)
{
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages -n 20 -a orca:patience=off,ghost");
    cr_expect_str_eq(
        ss_test_python("c = h5py.File('s.h5')['narrow-passages']\n"
                       "print([(a, int(g.attrs['revision'])) for a, g in c['results'].items()],"
                       " c['analysis'].attrs['panel_revisions'].tolist())"),
        "[('orca:patience=off', 2), ('ghost', 1)] [2, 1]\n");
    cr_expect_null(strstr(warnings_of("steerspace analyze s.h5"), "revision"));
    cr_expect_null(strstr(ss_test_run_ok("steerspace verify s.h5"), "not run again"));
}

Test(revision, verify_names_what_it_cannot_run_and_checks_the_rest)
{
    const char *out =
        ss_test_run_ok("cat '" RELEASE "study.h5' >s.h5 && steerspace verify --all s.h5");
    SS_EXPECT_CONTAINS(out, "orca was not run again");
    cr_expect_null(strstr(out, "ghost was not run again"));
    ss_test_python("h5py.File('s.h5', 'r+')['narrow-passages/results/ghost/path_ratio'][3] = 0.5");
    cr_expect_eq(ss_test_run("steerspace verify --all s.h5").status, 1);
}

Test(revision, an_old_extract_or_search_verifies_after_new_runs)
{
    ss_test_run_ok("cat '" RELEASE "extract.h5' >x.h5 && cat '" RELEASE "searched.h5' >f.h5");
    ss_test_run_ok("steerspace simulate x.h5 --force && steerspace simulate f.h5 -a orca --force");
    SS_EXPECT_CONTAINS(warnings_of("steerspace analyze x.h5"), "sets were cut by another revision");
    ss_test_run_ok("steerspace verify --all x.h5");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify --all f.h5"), "was not repeated");
}

Test(revision, no_stage_mixes_them_in_silence)
{
    ss_test_run_ok("cat '" RELEASE "study.h5' >old.h5 && cp old.h5 s.h5");
    SS_EXPECT_CONTAINS(warnings_of("steerspace analyze s.h5"), OLD_ORCA);
    SS_EXPECT_CONTAINS(warnings_of("steerspace rank s.h5"), OLD_ORCA);
    SS_EXPECT_CONTAINS(warnings_of("steerspace export s.h5 --format csv --table-only -o out"),
                       OLD_ORCA);
    SS_EXPECT_CONTAINS(warnings_of("steerspace detect s.h5"), "orca is not counted");
    SS_EXPECT_CONTAINS(warnings_of("steerspace simulate s.h5 -a orca:horizon=3"), OLD_ORCA);
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace compare s.h5 -a orca,orca:horizon=3"),
                       "Revisions differ");
    SS_EXPECT_CONTAINS(warnings_of("steerspace simulate s.h5 -a orca -c narrow-passages --force"),
                       "orca in crossing-groups-obstacle are from its revision 1");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace compare old.h5 s.h5 -a orca"),
                       "A is revision 1 of orca");
    cr_expect_null(
        strstr(ss_test_run_ok("steerspace compare old.h5 -a orca,ppr"), "Revisions differ"));
}

Test(revision, own_results_of_1_0_are_not_taken_for_a_later_built_in_algorithm)
{
    ss_test_run_ok("cat '" RELEASE "study.h5' >s.h5");
    ss_test_python("for c in h5py.File('s.h5', 'r+').values():\n"
                   "    c['results'].copy('ghost', 'hrvo')");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify --all s.h5"),
                       "hrvo is not the built-in algorithm of that name");
    SS_EXPECT_CONTAINS(warnings_of("steerspace report s.h5 -o r --replays 0"),
                       "results of hrvo are not from the built-in algorithm");
    const char *methods = ss_test_read("r/methods.tex", NULL);
    SS_EXPECT_CONTAINS(methods, "\\textsf{hrvo} on every scenario");
    cr_expect_null(strstr(strstr(methods, "{hrvo}") + 1, "{hrvo}"), "%s", methods);
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace compare s.h5 -a orca,hrvo"),
                       "B's hrvo is not the built-in");
    ss_test_run_ok("steerspace simulate s.h5 -a hrvo --force");
    cr_expect_null(strstr(ss_test_run_ok("steerspace verify s.h5"), "hrvo"));
}

Test(revision, merge_and_resume_refuse_another_one)
{
#define RUN "steerspace run -c narrow-passages -n 20 -a orca"
    ss_test_run_ok(RUN " -o 0.h5 --shard 0/2 && " RUN " -o 1.h5 --shard 1/2");
    ss_test_python("del h5py.File('1.h5', 'r+')['narrow-passages/results/orca'].attrs['revision']");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace merge 0.h5 1.h5 -o s.h5").err, "revisions");
    cr_expect_not(ss_test_exists("s.h5"));
    ss_test_run_ok(RUN " -o 0.h5 --shard 0/2 --resume");
    SS_EXPECT_CONTAINS(ss_test_run(RUN " -o 1.h5 --shard 1/2 --resume").err, "other revisions");
}

Test(revision, the_report_states_revisions_and_patience)
{
    SS_EXPECT_CONTAINS(warnings_of("steerspace report '" RELEASE "study.h5' -o old --replays 1"),
                       OLD_ORCA);
    SS_EXPECT_CONTAINS(ss_test_read("old/methods.tex", NULL), "(revision 1)");
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages -n 20 -a orca,ppr:patience=off,ghost"
                   " && steerspace report s.h5 -o new --replays 0");
    const char *methods = ss_test_read("new/methods.tex", NULL);
    SS_EXPECT_CONTAINS(methods, "(revision 2)");
    SS_EXPECT_CONTAINS(methods, "We ran \\textsf{orca} with \\emph{patience}");
}
