/* `rank` and `show`. */
#include "complexity/steerplex/features.h"
#include "core/base/array.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

static const double paper_weights[SS_FEATURE_COUNT] = {0.9, 1, 1, 1, 0.4, 0.9, 0.8, 1};

/* Each agent of "pair" has waypoints at x = 0 and x = 1, 1 s apart, so only those of the same time
 * interact. That is two interactions, too far apart in time to be close: 0.9 * 2 + 2 = 3.8. */
static void write_scenarios(void)
{
    ss_test_write("pair.json", "{\"agents\": [{\"start\": [0, 0], \"goal\": [1, 0], \"speed\": 1},"
                               "{\"start\": [0, 1.5], \"goal\": [1, 1.5], \"speed\": 1}]}");
    ss_test_write("=lone.json", "{\"agents\": [{\"start\": [0, 0], \"goal\": [3, 4]}],"
                                "\"obstacles\": [{\"box\": [8, 8, 9, 9]}]}");
}

static double paper_score(const char *csv, size_t row)
{
    double score = 0;
    for (size_t f = 0; f < SS_FEATURE_COUNT; f++)
        score += paper_weights[f] * ss_test_csv_number(csv, row, ss_feature_names[f]);
    return score;
}

Test(rank, orders_loose_files_by_the_papers_weights)
{
    write_scenarios();
    ss_test_result result = ss_test_run("steerspace rank =lone.json pair.json --csv");
    cr_expect_eq(result.status, 0);
    cr_expect_str_eq(result.out,
                     ss_test_format("scenario,agents,obstacles,complexity,f_i,f_i_ref,f_o,f_o_ref,"
                                    "f_ci,f_ci_ref,f_open,f_og,predicted,unlike\n"
                                    "pair.json,2,0,3.8,2,2,0,0,0,0,0,0,%s,0\n"
                                    "'=lone.json,1,1,1,0,0,0,0,0,0,0,1,%s,0\n",
                                    ss_test_csv_cell(result.out, 0, "predicted"),
                                    ss_test_csv_cell(result.out, 1, "predicted")));
    SS_EXPECT_CONTAINS(result.err, "paper's weights");
    const char *csv = ss_test_run_ok("steerspace rank pair.json =lone.json --by f_og --csv");
    cr_expect_str_eq(ss_test_csv_cell(csv, 1, "scenario"), "pair.json");
}

Test(rank, names_a_refused_file_and_ranks_the_others)
{
    write_scenarios();
    ss_test_write("bad.json", "{\"agents\":\n[}");
    ss_test_result result = ss_test_run("steerspace rank bad.json pair.json gone.json --csv");
    cr_expect_eq(result.status, 1);
    cr_expect_eq(ss_test_csv_rows(result.out), 1);
    SS_EXPECT_CONTAINS(result.err, "bad.json:2");
    SS_EXPECT_CONTAINS(result.err, "gone.json");
    SS_EXPECT_CONTAINS(result.err, "2 of 3 files could not be ranked");
    result = ss_test_run("steerspace rank bad.json");
    cr_expect(result.status == 1 && !*result.out);
    cr_expect_eq(strcspn(result.err, "\n") + 1, strlen(result.err), "%s", result.err);
}

Test(rank, warns_of_an_agent_with_no_way_to_its_goal)
{
    ss_test_write("shut.json", "{\"agents\": [{\"start\": [0, 0], \"goal\": [1, 0]},"
                               "{\"start\": [0, 2], \"goal\": [9, 9]}],"
                               "\"obstacles\": [{\"box\": [5, 5, 13, 13]}]}");
    static const char *const commands[] = {"rank", "show"};
    for (size_t i = 0; i < SS_COUNT(commands); i++) {
        ss_test_result result = ss_test_run("steerspace %s shut.json", commands[i]);
        cr_expect_eq(result.status, 0);
        SS_EXPECT_CONTAINS(result.err, "warning: shut.json: agent 1 ");
    }
}

Test(rank, a_category_has_its_own_weights_and_several_the_papers)
{
    ss_test_run_ok("steerspace generate -o s.h5 -c representative,narrow-passages -n 60");
    const char *computed = ss_test_run_ok("steerspace rank s.h5 --csv");
    ss_test_run_ok("steerspace complexity s.h5");
    const char *all = ss_test_run_ok("steerspace rank s.h5 --csv");
    cr_assert_eq(ss_test_csv_rows(all), 120);
    cr_expect_str_eq(all, computed);
    for (size_t row = 0; row < 120; row++) {
        double score = ss_test_csv_number(all, row, "complexity");
        cr_expect_float_eq(score, paper_score(all, row), 1e-9);
        cr_expect(row == 0 || score <= ss_test_csv_number(all, row - 1, "complexity"));
    }
    const char *top = ss_test_run_ok("steerspace rank s.h5 --top 7 --csv -j 3");
    cr_expect(ss_test_csv_rows(top) == 7 && strncmp(top, all, strlen(top)) == 0);

    ss_test_result own = ss_test_run("steerspace rank s.h5 -c representative --csv");
    SS_EXPECT_CONTAINS(own.err, "weights stored for representative");
    cr_assert_eq(ss_test_csv_rows(own.out), 60);
    double score = ss_test_csv_number(own.out, 0, "complexity");
    cr_expect_gt(fabs(score - paper_score(own.out, 0)), 1);
    const char *why = ss_test_run_ok("steerspace show s.h5 -s %s --csv",
                                     ss_test_csv_cell(own.out, 0, "scenario"));
    cr_expect_eq(ss_test_csv_number(why, SS_FEATURE_COUNT, "value"), score);
    cr_expect_eq(ss_test_csv_number(why, SS_FEATURE_COUNT, "above"), 59.0 / 60);
}

Test(rank, tells_where_each_scenario_of_a_mix_came_from)
{
    write_scenarios();
    const char *csv = ss_test_run_ok("steerspace import -o s.h5 pair.json >/dev/null &&"
                                     "steerspace rank s.h5 pair.json --csv");
    cr_expect_str_eq(ss_test_csv_cell(csv, 0, "scenario"), "imported/0");
    cr_expect_str_eq(ss_test_csv_cell(csv, 0, "source"), "pair.json");
    cr_expect_str_eq(ss_test_csv_cell(csv, 0, "file"), "s.h5");
    cr_expect_str_eq(ss_test_csv_cell(csv, 1, "scenario"), "pair.json");
}

Test(show, explains_a_loose_scenario)
{
    write_scenarios();
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace show pair.json"),
                       "pair.json: 2 agents, 0 obstacles\n");
    const char *features = ss_test_run_ok("steerspace show pair.json --csv");
    cr_expect_eq(ss_test_csv_rows(features), SS_FEATURE_COUNT + 1);
    cr_expect_float_eq(ss_test_csv_number(features, SS_F_I, "share"), 1.8 / 3.8, 1e-12);
    cr_expect_str_eq(ss_test_run_ok("steerspace show pair.json --table meetings --csv"),
                     "agent,other,interactions,x,y,time\n0,1,2,0.5,0.75,0.5\n");
    const char *agents = ss_test_run_ok("steerspace show =lone.json --table agents --csv");
    cr_expect_float_eq(ss_test_csv_number(agents, 0, "path_length"), 5, 1e-12);
}

Test(show, lists_what_a_study_holds)
{
    ss_test_run_ok(
        "steerspace run -o s.h5 -c single-agent,narrow-passages -n 30 --seed 5 -a ghost");
    const char *csv = ss_test_run_ok("steerspace show s.h5 --csv");
    cr_assert_eq(ss_test_csv_rows(csv), 2);
    static const char *const cells[][2] = {{"category", "narrow-passages"},
                                           {"scenarios", "30"},
                                           {"least_agents", "2"},
                                           {"most_agents", "4"},
                                           {"failure", "1"},
                                           {"challenge", "2"},
                                           {"weights", "paper"},
                                           {"seed", "5"},
                                           {"algorithms", "ghost"}};
    for (size_t i = 0; i < SS_COUNT(cells); i++)
        cr_expect_str_eq(ss_test_csv_cell(csv, 1, cells[i][0]), cells[i][1]);
    const char *sets = ss_test_run_ok("steerspace analyze s.h5 --table sets --csv");
    ss_test_result worst = ss_test_run("steerspace show s.h5 -s %s --table results --csv",
                                       ss_test_csv_cell(sets, 0, "scenario"));
    cr_expect_str_eq(ss_test_csv_cell(worst.out, 0, "quality"),
                     ss_test_csv_cell(sets, 0, "quality"));
    SS_EXPECT_CONTAINS(worst.err, "It is in the failure set.");

    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace show s.h5"), "paper\n\nIt has results of ghost.");
    ss_test_run_ok("steerspace simulate s.h5 -a orca -c single-agent");
    const char *mixed = ss_test_run_ok("steerspace show s.h5");
    SS_EXPECT_CONTAINS(mixed, "  ghost,orca\n");
    cr_expect_not(ss_test_contains(mixed, "It has results of"));
}
