#include "tests/support/study_support.h"

#include <math.h>

/* Two categories of four scenarios with two repeats. In `outcomes` each pair of letters is a
 * scenario, and each letter a run: clean, stuck or colliding (x). Every witness has quality 0.9. */
static void plant(void)
{
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages,single-agent -n 4 -a "
                   "orca,ppr,hrvo,reactive --repeats 2");
    ss_test_python(
        "outcomes = {'orca': ('cc cs ss xx', 'cx ss ss ss'), 'ppr': ('cc cc cx sx', 'cc xx xx "
        "xs'),\n"
        "            'hrvo': ('cs cs cs sx', 'ss ss ss cs'), 'reactive': ('cc cc cc cc',) * 2}\n"
        "with h5py.File('s.h5', 'r+') as study:\n"
        "    for place, c in enumerate((study['narrow-passages'], study['single-agent'])):\n"
        "        agents = np.diff(c['scenarios/agent_offset'])[:, None]\n"
        "        del c['analysis']\n"
        "        c['witness/offset'] = np.arange(agents.sum() + 1)\n"
        "        c['witness/position'] = c['agents/start'][:]\n"
        "        c['witness/quality'] = np.full(4, 0.9)\n"
        "        for name, words in outcomes.items():\n"
        "            runs = np.array([list(word) for word in words[place].split()])\n"
        "            r = c['results'][name]\n"
        "            r['repeat_clean'][:] = (runs == 'c').astype(int)\n"
        "            r['repeat_arrived'][:] = agents - (runs == 's')\n"
        "            r['repeat_quality'][:] = np.where(runs == 's', 0.2, 1.0)\n"
        "        c.move('results/reactive', 'results/joint')\n"
        "        c['results/joint'].attrs['revision'] = 1\n");
}

static void expect_row(const char *csv, size_t row, const char *algorithm, const char *rank,
                       double clean, double stuck, double colliding)
{
    cr_expect_str_eq(ss_test_csv_cell(csv, row, "algorithm"), algorithm, "row %zu of\n%s", row,
                     csv);
    cr_expect_str_eq(ss_test_csv_cell(csv, row, "rank"), rank, "row %zu of\n%s", row, csv);
    cr_expect_float_eq(ss_test_csv_number(csv, row, "clean"), clean, 1e-12, "row %zu", row);
    cr_expect_float_eq(ss_test_csv_number(csv, row, "stuck"), stuck, 1e-12, "row %zu", row);
    cr_expect_float_eq(ss_test_csv_number(csv, row, "colliding"), colliding, 1e-12, "row %zu", row);
}

Test(leaderboard, ranks_shares_and_regrets_are_those_worked_on_paper)
{
    plant();
    const char *csv = ss_test_run_ok("steerspace analyze s.h5 --csv");
    cr_expect_str_eq(csv, ss_test_run_ok("steerspace analyze s.h5 --table leaderboard --csv"));
    cr_assert_eq(ss_test_csv_rows(csv), 15);
    expect_row(csv, 2, "ppr", "1", 5 / 8.0, 1 / 8.0, 2 / 8.0);
    expect_row(csv, 3, "orca", "2", 3 / 8.0, 3 / 8.0, 2 / 8.0);
    cr_expect_eq(ss_test_csv_find(csv, "category", "all"), 10);
    expect_row(csv, 10, "witness", "", 1, 0, 0);
    expect_row(csv, 11, "joint", "", 1, 0, 0);
    expect_row(csv, 12, "ppr", "1", 7 / 16.0, 2 / 16.0, 7 / 16.0);
    expect_row(csv, 13, "orca", "2", 4 / 16.0, 9 / 16.0, 3 / 16.0);
    expect_row(csv, 14, "hrvo", "2", 4 / 16.0, 11 / 16.0, 1 / 16.0);
    cr_expect_str_eq(ss_test_csv_cell(csv, 11, "unranked"), "bound");
    cr_expect_float_eq(ss_test_csv_number(csv, 11, "regret"), -0.1, 1e-12);
    cr_expect_float_eq(ss_test_csv_number(csv, 12, "regret"), 0, 1e-12);
    cr_expect_lt(ss_test_csv_number(csv, 12, "regret_low"), 0);
    cr_expect_float_eq(ss_test_csv_number(csv, 13, "regret"), 0.35, 1e-12);
    /* The means of orca's eight scenarios are 1, 0.5, 0.5 and five of 0, with a scatter of 1. They
     * count as 8 * (1.5 + 1) / (1 + 1) = 10 trials; Wilson's interval for 25% of 10 follows. */
    cr_expect_float_eq(ss_test_csv_number(csv, 13, "clean_low"), 0.0809, 1e-4);
    cr_expect_float_eq(ss_test_csv_number(csv, 13, "clean_high"), 0.5578, 1e-4);
}

Test(leaderboard, a_new_algorithm_is_ranked_once_it_has_every_category)
{
    plant();
    ss_test_run_ok("steerspace simulate s.h5 -a ghost -c single-agent");
    const char *text = ss_test_run_ok("steerspace analyze s.h5 --table leaderboard");
    SS_EXPECT_CONTAINS(text, "ghost lacks some categories");
    const char *csv = ss_test_run_ok("steerspace analyze s.h5 -c single-agent --csv");
    expect_row(csv, 8, "ghost", "1", 1, 0, 0);
    cr_expect_eq(ss_test_csv_number(csv, 8, "repeats"), 2);
}

Test(leaderboard, a_study_without_witnesses_has_one_on_request)
{
    ss_test_run_ok("steerspace generate -o s.h5 -c single-agent -n 3");
    ss_test_refused(1, "steerspace analyze s.h5 --table leaderboard", "steerspace simulate");
    const char *csv = ss_test_run_ok("steerspace simulate s.h5 -a ghost >/dev/null && steerspace "
                                     "analyze s.h5 --table leaderboard --csv");
    expect_row(csv, 1, "ghost", "1", 1, 0, 0);
    cr_expect(isnan(ss_test_csv_number(csv, 1, "regret")));
}

Test(leaderboard, the_report_has_its_tables_and_refuses_to_replay_a_false_witness)
{
    plant();
    ss_test_run_ok("steerspace report s.h5 -o out --replays 0");
    const char *csv = ss_test_read("out/tables/leaderboard.csv", NULL);
    cr_assert_eq(ss_test_csv_rows(csv), 5);
    expect_row(csv, 2, "ppr", "1", 7 / 16.0, 2 / 16.0, 7 / 16.0);
    SS_EXPECT_CONTAINS(ss_test_read("out/tables/leaderboard.tex", NULL),
                       "2 & orca & 8 & 2 & 25.0~[8.1,\\,55.8]");
    expect_row(ss_test_read("out/tables/leaderboard-single-agent.csv", NULL), 2, "ppr", "1",
               2 / 8.0, 1 / 8.0, 5 / 8.0);
    ss_test_refused(1, "steerspace view s.h5 -s single-agent/0 -o page.html",
                    "witness of single-agent/0 is not valid");
}
