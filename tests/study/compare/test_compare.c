/* `compare` and the tables on selection bias, against NumPy on the same files. */
#include "core/scenario/perturb.h"
#include "tests/support/study_support.h"

#include <stdlib.h>

static void make_study(void)
{
    ss_test_run_ok(
        "steerspace run -o a.h5 -n 60 -c narrow-passages,agent-interactions -a orca,ppr");
}

static void expect_row(const char *csv, size_t row, const char *const *columns, const char *numbers)
{
    for (char *end = NULL; *columns; columns++, numbers = end)
        cr_expect_float_eq(ss_test_csv_number(csv, row, *columns), strtod(numbers, &end), 1e-7,
                           "%s", *columns);
}

Test(compare, gives_the_paired_difference_and_the_worst_scenario)
{
    make_study();
    const char *expected = ss_test_python(
        "r = h5py.File('a.h5')['narrow-passages/results']\n"
        "d = r['ppr/quality'][:] - r['orca/quality'][:]\n"
        "print(d.mean(), d.mean() - 2.000995378 * d.std(ddof=1) / 60 ** 0.5, (d > 0).sum(),\n"
        "      (d < 0).sum(), r['ppr/solved'][:].mean(), '|', d.min(), 'narrow-passages/%d' % "
        "d.argmin())");
    const char *csv = ss_test_run_ok("steerspace compare a.h5 --csv");
    expect_row(
        csv, 0,
        (const char *[]){"difference", "difference_low", "wins", "losses", "b_coverage", NULL},
        expected);
    size_t least = ss_test_csv_number(csv, 1, "p") < ss_test_csv_number(csv, 0, "p");
    cr_expect_eq(ss_test_csv_number(csv, least, "p_holm"), 2 * ss_test_csv_number(csv, least, "p"));
    csv = ss_test_run_ok("steerspace compare a.h5 -c narrow-passages --worst 1 --csv");
    expect_row(csv, 0, (const char *[]){"difference", NULL}, strchr(expected, '|') + 1);
    SS_EXPECT_CONTAINS(expected, ss_test_format("%s\n", ss_test_csv_cell(csv, 0, "scenario")));
}

Test(compare, fails_on_a_regression_between_files_and_only_then)
{
    make_study();
    ss_test_run_ok("cp a.h5 b.h5 && steerspace compare a.h5 b.h5 --fail-on-regression");
    ss_test_python("with h5py.File('b.h5', 'r+') as f:\n"
                   "    f['narrow-passages/results/ppr/quality'][:] *= 0.99\n"
                   "    f['agent-interactions/results/orca/collisions'][:30] += 1");
    const char *command = "steerspace compare a.h5 b.h5 --fail-on-regression";
    ss_test_result result = ss_test_run("%s", command);
    cr_expect_eq(result.status, 1);
    SS_EXPECT_CONTAINS(result.err, "worse in 1 of 4");
    ss_test_run_ok("%s --margin 0.011 && %s -a orca", command, command);
    cr_expect_eq(ss_test_run("%s -a orca --measure collisions", command).status, 1);
    ss_test_run_ok(
        "steerspace compare b.h5 a.h5 --measure quality,collisions --fail-on-regression");
}

Test(compare, warns_when_quality_is_won_by_walking_through_others)
{
    ss_test_run_ok("steerspace run -o g.h5 -n 30 -c narrow-crossings -a reactive,ghost");
    const char *warning = "ghost has the better quality but solves fewer";
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace compare g.h5 -a reactive,ghost"), warning);
    cr_expect_not(ss_test_contains(ss_test_run_ok("steerspace compare g.h5 -a ghost,reactive"),
                                   "solves fewer"));
}

Test(compare, leads_with_the_answer_in_100_columns)
{
    ss_test_run_ok("steerspace run -o g.h5 -n 30 -c group-confusion-obstacle,narrow-crossings "
                   "-a reactive,ghost");
    const char *csv = ss_test_run_ok("steerspace compare g.h5 -a reactive,ghost --csv");
    SS_EXPECT_CONTAINS(csv, "comparison,a,b,measure,category,scenarios,a_quality,b_quality,"
                            "a_coverage,b_coverage,a_collisions,b_collisions,difference,"
                            "difference_low,difference_high,wins,losses,ties,p,p_holm,verdict,");
    double clean[2] = {0, 0};
    for (size_t row = 0; row < 2; row++) {
        cr_assert_str_eq(ss_test_csv_cell(csv, row, "verdict"), "better");
        clean[0] += 50 * ss_test_csv_number(csv, row, "a_clean");
        clean[1] += 50 * ss_test_csv_number(csv, row, "b_clean");
    }
    cr_expect_str_eq(
        ss_test_run_ok("steerspace compare g.h5 -a reactive,ghost | sed -n 1,2p"),
        ss_test_format("In quality, ghost is better than reactive in 2 of 2 categories, and worse "
                       "in 0.\nQuality hardly notices collisions. Clean runs: ghost %.1f%%, "
                       "reactive %.1f%%.\n",
                       clean[1], clean[0]));
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace compare g.h5 g.h5 -a ghost"),
                       "In quality, B's ghost is the same as A's.");
    const char *text = ss_test_run_ok("steerspace compare g.h5 -a reactive,ghost --margin 0.5 "
                                      "--measure quality,coverage,collisions,clean");
    for (const char *line = text; *line; line += strcspn(line, "\n") + 1)
        cr_expect_leq(strcspn(line, "\n"), 100, "%s", line);
    SS_EXPECT_CONTAINS(strstr(text, "The means"),
                       ss_test_format("30   %.3f  %.3f", ss_test_csv_number(csv, 1, "a_quality"),
                                      ss_test_csv_number(csv, 1, "b_quality")));
}

Test(compare, pairs_by_name_and_refuses_other_scenarios)
{
    make_study();
    ss_test_run_ok("steerspace extract a.h5 -o x.h5 && "
                   "steerspace run -o other.h5 -n 5 -c narrow-passages -a orca --seed 2");
    const char *csv = ss_test_run_ok("steerspace compare a.h5 x.h5 -a ppr --csv");
    cr_expect_eq(ss_test_csv_number(csv, 0, "scenarios"), 6);
    cr_expect_str_eq(ss_test_csv_cell(csv, 0, "verdict"), "the same");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace compare a.h5 --set challenge"), "flatters");
    ss_test_refused(1, "steerspace compare a.h5 other.h5", "is not the same scenario");
    ss_test_refused(2, "steerspace compare a.h5 -a orca,pr", "did you mean 'ppr'");
}

Test(selection_bias, a_member_is_judged_on_the_others_sets)
{
    make_study();
    const char *expected =
        ss_test_python("r = h5py.File('a.h5')['narrow-passages/results']\n"
                       "own, order = r['orca/quality'][:], np.argsort(r['ppr/quality'], "
                       "kind='stable')\n"
                       "print(own[order[0]], own[order[1:6]].mean())");
    expect_row(ss_test_run_ok("steerspace analyze a.h5 --table held-out --csv"), 0,
               (const char *[]){"failure_quality", "challenge_quality", NULL}, expected);
}

Test(selection_bias, the_nudge_changes_runs_a_little_and_the_same_way_each_time)
{
    ss_test_run_ok("steerspace run -o g.h5 -n 100 -c single-agent -a ghost");
    const char *command = "steerspace analyze g.h5 --table stability --csv";
    const char *csv = ss_test_run_ok("%s -j 1", command);
    cr_expect_str_eq(csv, ss_test_run_ok("%s -j 3", command));
    cr_expect_eq(ss_test_csv_number(csv, 0, "challenge_nudged"), 9);
    double change = fabs(ss_test_csv_number(csv, 0, "challenge_quality_after") -
                         ss_test_csv_number(csv, 0, "challenge_quality_before"));
    cr_expect(change > 0 && change < 0.01, "%g", change);
}

Test(selection_bias, a_nudge_is_one_centimetre_and_never_into_a_wall)
{
    for (int64_t index = 0; index < 20; index++) {
        ss_scenario *scenario = ss_scenario_create(NULL);
        const ss_goal goal = {ss_box_at((ss_vec2){5, 0}), NAN};
        scenario->index = index;
        SS_ASSERT_OK(ss_map_add_box(scenario->map, (ss_box){-1, 0.5, 1, 1}, &err));
        SS_ASSERT_OK(
            ss_scenario_add_agent(scenario, ss_agent_defaults((ss_vec2){0, 0}), &goal, 1, &err));
        ss_perturb_starts(scenario);
        cr_expect_float_eq(ss_length(scenario->agents[0].start), 0.01, 1e-12);
        cr_expect_leq(scenario->agents[0].start.y, 1e-6);
        ss_scenario_free(scenario);
    }
}
