#include "core/base/array.h"
#include "io/file/output_folder.h"
#include "io/study/file.h"
#include "tests/support/outside_support.h"
#include "tests/support/scenario_files.h"
#include "tests/support/study_support.h"

#include <stdlib.h>
#include <string.h>

static void make_study(void)
{
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages,representative -n 12 -a orca,ppr "
                   "--panel orca -j 1");
}

static const char *listing(const char *folder)
{
    return ss_test_run_ok("cd %s && find . -mindepth 1 | LC_ALL=C sort | tr '\\n' ' '", folder);
}

Test(export, each_format_imports_back_to_the_same_study)
{
    ss_test_run_ok("steerspace import -o a.h5 " SS_COURTYARD ".json " SS_COURTYARD ".xml");
    ss_test_run_ok("steerspace export a.h5 --format json -o first");
    const char *const formats[] = {"steersuite", "json", "csv"};
    for (size_t i = 0; i < SS_COUNT(formats); i++)
        ss_test_run_ok(
            "f=%s; steerspace export a.h5 --format $f -o $f &&"
            "steerspace import -o $f.h5 $f/imported/* &&"
            "steerspace export $f.h5 --format json -o again-$f && diff -r first again-$f",
            formats[i]);
    cr_expect_str_eq(listing("steersuite"), "./imported ./imported/0.xml ./imported/1.xml ");
}

Test(export, the_flat_table_has_what_the_study_stores)
{
    make_study();
    ss_test_run_ok("steerspace export s.h5 --format csv --table-only -o out");
    cr_expect_str_eq(listing("out"), "./results.csv ");
    const char *csv = ss_test_read("out/results.csv", NULL);
    cr_assert_eq(ss_test_csv_rows(csv), 24);
    const struct {
        const char *column, *dataset;
        size_t width, place;
    } stored[] = {
        {"f_i", "complexity/features", 8, 0},          {"f_open", "complexity/features", 8, 6},
        {"complexity", "complexity/score", 0, 0},      {"cluster", "analysis/cluster", 0, 0},
        {"panel_quality", "analysis/quality", 0, 0},   {"ppr_quality", "results/ppr/quality", 0, 0},
        {"orca_arrived", "results/orca/arrived", 0, 0}};
    ss_study *study = NULL;
    SS_ASSERT_OK(ss_study_open(ss_test_path("s.h5"), &study, &err));
    for (size_t i = 0; i < SS_COUNT(stored); i++) {
        double *values = NULL;
        size_t width = stored[i].width;
        SS_ASSERT_OK(
            ss_study_read_column(study, "representative", stored[i].dataset, width, &values, &err));
        for (size_t row = 0; row < 12; row++)
            cr_expect_eq(ss_test_csv_number(csv, 12 + row, stored[i].column),
                         values[row * (width ? width : 1) + stored[i].place]);
        free(values);
    }
    ss_study_close(study, SS_OK, NULL);

    ss_test_run_ok("steerspace export s.h5 --format csv -s representative/failure -o worst");
    const char *worst = ss_test_read("worst/results.csv", NULL);
    const char *name = ss_test_csv_cell(worst, 0, "scenario");
    cr_expect_str_eq(listing("worst"),
                     ss_test_format("./representative ./%s.csv ./results.csv ", name));
    size_t row = ss_test_csv_find(csv, "scenario", name);
    cr_expect_str_eq(ss_test_csv_cell(csv, row, "set"), "failure");
    cr_expect_eq(ss_test_csv_number(worst, 0, "ppr_quality"),
                 ss_test_csv_number(csv, row, "ppr_quality"));
}

Test(export, names_stay_text_and_stages_that_are_missing_leave_empty_cells)
{
    ss_test_run_ok("cp " SS_COURTYARD
                   ".json =sum.json && steerspace import -o a.h5 --as @x =sum.json"
                   "&& steerspace export a.h5 --format csv -o out");
    const char *csv = ss_test_read("out/results.csv", NULL);
    cr_expect_str_eq(ss_test_csv_cell(csv, 0, "category"), "'@x");
    cr_expect_str_eq(ss_test_csv_cell(csv, 0, "source"), "'=sum.json");
    cr_expect(isnan(ss_test_csv_number(csv, 0, "complexity")));
}

Test(export, a_file_in_the_way_stops_all_of_it_unless_forced)
{
    make_study();
    ss_test_run_ok("mkdir -p out/representative && echo mine > out/representative/7.json");
    ss_test_result refused = ss_test_run("steerspace export s.h5 --format json -o out");
    cr_expect_eq(refused.status, 1);
    SS_EXPECT_CONTAINS(refused.err, "out/representative/7.json already exists");
    cr_expect_str_eq(listing("out"), "./representative ./representative/7.json ");
    cr_expect_str_eq(ss_test_read("out/representative/7.json", NULL), "mine\n");

    ss_test_run_ok("steerspace export s.h5 --format json -o out --force");
    cr_expect_eq(ss_test_read("out/representative/7.json", NULL)[0], '{');
    cr_expect_str_eq(ss_test_run_ok("find out | wc -l"), "27\n");
}

Test(export, neither_names_nor_links_lead_out_of_the_folder)
{
    ss_test_run_ok("mkdir out away && echo mine > away/a && ln -s ../away out/link && "
                   "ln -s ../away/a out/a");
    const char *const names[][2] = {{"..", "b"}, {"../away", "b"}, {NULL, "../b"}, {"link", "b"}};
    ss_output_folder folder;
    for (size_t i = 0; i < SS_COUNT(names); i++) {
        SS_ASSERT_OK(ss_folder_open(&folder, ss_test_path("out"), true, &err));
        ss_status status = ss_folder_begin_file(&folder, names[i][0], names[i][1], NULL);
        cr_expect_neq(ss_folder_finish(&folder, status, NULL), SS_OK);
    }
    SS_ASSERT_OK(ss_folder_open(&folder, ss_test_path("out"), true, &err));
    SS_ASSERT_OK(ss_folder_begin_file(&folder, NULL, "a", &err));
    SS_ASSERT_OK(ss_folder_finish(&folder, SS_OK, &err));
    cr_expect_str_eq(listing("."), "./away ./away/a ./out ./out/a ./out/link ");
    cr_expect_str_eq(ss_test_read("away/a", NULL), "mine\n");
}

Test(export, a_failure_while_naming_the_files_puts_the_old_ones_back)
{
    ss_test_run_ok("mkdir out && echo old > out/a");
    ss_output_folder folder;
    SS_ASSERT_OK(ss_folder_open(&folder, ss_test_path("out"), true, &err));
    SS_ASSERT_OK(ss_folder_begin_file(&folder, NULL, "a", &err));
    SS_ASSERT_OK(ss_folder_begin_file(&folder, "new", "b", &err));
    SS_ASSERT_OK(ss_folder_begin_file(&folder, NULL, "c", &err));
    ss_test_run_ok("mkdir out/c");
    cr_expect_eq(ss_folder_finish(&folder, SS_OK, NULL), SS_EIO);
    cr_expect_str_eq(listing("out"), "./a ./c ");
    cr_expect_str_eq(ss_test_read("out/a", NULL), "old\n");
}

Test(export, csv_as_a_spreadsheet_saves_it_gives_the_same_scenario)
{
    const char *warnings = "";
    ss_scenario *scenario = ss_test_load(
        ss_test_write("a.csv",
                      "\xef\xbb\xbfMy level;;\r\n\r\nGoal X;GOAL_Y;note;x;y;Speed;group\r\n"
                      "5;0,5;\"a; b\";-5;0;1,1;\r\n;;;;;;\r\n\"-5\";0;;5;0;NA;3\r\n"),
        &warnings);
    SS_EXPECT_CONTAINS(warnings, "a.csv:3: these columns are not used: 'note'");
    cr_assert_eq(scenario->agent_count, 2);
    cr_expect(ss_test_box_is(scenario->goals->box, 5, 0.5, 5, 0.5));
    cr_expect(scenario->agents[0].speed == 1.1 && scenario->agents[1].speed == SS_DEFAULT_SPEED);
    cr_expect(scenario->agents[0].group == 4 && scenario->agents[1].group == 3);
    ss_scenario_free(scenario);
}

Test(export, a_csv_header_may_give_our_units_and_no_others)
{
    const char *warnings = "";
    ss_scenario *scenario =
        ss_test_load(ss_test_write("a.csv", "x (m),y(m),Goal X [m],goal_y,speed (m/s),radius (mm)\n"
                                            "1,2,3,4,0.9,300\n"),
                     &warnings);
    SS_EXPECT_CONTAINS(warnings, "not used: 'radius_(mm)'");
    cr_expect(ss_test_box_is(scenario->goals->box, 3, 4, 3, 4) && scenario->agents->start.x == 1);
    cr_expect(scenario->agents->speed == 0.9 && scenario->agents->radius == SS_DEFAULT_RADIUS);
    ss_scenario_free(scenario);
    const char *message =
        ss_test_refusal(ss_test_write("a.csv", "time (s),x,y,goal_x,goal_y\n0,0,0,1,1\n"));
    SS_EXPECT_CONTAINS(message, "this is not a scenario file");
}

Test(export, no_row_of_a_csv_is_lost_or_rescaled_in_silence)
{
    const char *warnings = "";
    ss_scenario *scenario =
        ss_test_load(ss_test_write("a.csv", "name,x,y,goal_x,goal_y\n\"# east, then west\"\n"
                                            "a,0,0,1,1\n#2,5,5,6,6\n"),
                     &warnings);
    cr_expect_eq(scenario->agent_count, 1);
    SS_EXPECT_CONTAINS(warnings, "a.csv:4: the row is left out");
    cr_expect_not(ss_test_contains(warnings, "a.csv:2"));
    ss_scenario_free(scenario);
    const char *message =
        ss_test_refusal(ss_test_write("a.csv", "x,y,goal_x,goal_y\n#DIV/0!,0,1,1\n5,5,6,6\n"));
    SS_EXPECT_CONTAINS(message, "a.csv:2: x is '#DIV/0!'");
    message = ss_test_refusal(ss_test_write("a.csv", "x;y;goal_x;goal_y\n0,5;0;1.200;1\n"));
    SS_EXPECT_CONTAINS(message, "a.csv:2: goal_x is '1.200', but earlier numbers have a decimal");
}

Test(export, mistakes_in_csv_are_refused_with_their_line)
{
    const char *const cases[][2] = {
        {"", "a.csv:1: a scenario needs at least one agent"},
        {"agnet,0,0,0,1,1", "a.csv:2: unknown kind 'agnet'; did you mean 'agent'?"},
        {"agent,0,0,0,1", "a.csv:2: a row of the kind 'agent' needs a value for goal_y"},
        {"agent,0,0,\"0,5\",1,1", "a.csv:2: y is '0,5'"},
        {"agent,0,0,0,1,1\n#NAME?,1,0,0,1,1", "a.csv:3: unknown kind '#NAME?'"},
        {"agent,0,0,0,1,\"1\n\",1", "a.csv:2: a quote is not closed"},
        {"agent,0,0,0,1,1,1,1", "a.csv:2: the row has more than the header's 7 fields"},
        {"agent,0,0,0,1,1,-1\ncircle,0,5,5,,,1", "a.csv:2: "},
        {"agent,0,0,0,1,1\ngoal,1,,,2,2", "a.csv:3: a goal must follow the row of its agent"},
        {"agent,0,0,0,1,1\ncircle,0,5,5,1,,1", "a.csv:3: a row of the kind 'circle' has no use"},
        {"agent,0,0,0,1,1\nvertex,0,5,5\nvertex,0,6,5\nvertex,1,6,6", "a.csv:3: "}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        const char *text = ss_test_format("kind,id,x,y,goal_x,goal_y,radius\n%s", cases[i][0]);
        const char *message = ss_test_refusal(ss_test_write("a.csv", text));
        SS_EXPECT_CONTAINS(message, cases[i][1]);
    }
}

Test(export, a_range_takes_the_indices_that_exist)
{
    ss_test_run_ok("steerspace run -c single-agent,crossing-groups -n 30 -a orca -o s.h5 && "
                   "steerspace extract s.h5 -o sets.h5 && "
                   "steerspace export s.h5 --format json -s single-agent/8-10 -o one && "
                   "steerspace export s.h5 --format json -s 29-99 -o both && "
                   "steerspace export sets.h5 --format json -s 5-24 -o sparse");
    ss_test_python(
        "from glob import glob\n"
        "assert {*glob('one/*/*')} == {f'one/single-agent/{i}.json' for i in (8, 9, 10)}\n"
        "assert len(glob('both/*/29.json')) == len(glob('both/*/*')) == 2\n"
        "assert {*glob('sparse/*/*')} == {f'sparse/{name}/{i}.json'\n"
        "    for name, c in h5py.File('sets.h5').items()\n"
        "    for i in c['scenarios/index'] if 5 <= i <= 24} != set()\n");
    ss_test_refused(2, "steerspace export s.h5 --format json -s single-agent/9-2 -o no", "a range");
}

Test(export, paths_and_the_time_limit_are_added_and_read_back)
{
    ss_test_write("s.json", "{\"agents\": [{\"start\": [-3, 0], \"goal\": [3, 0], \"heading\": 0}],"
                            "\"obstacles\": [{\"circle\": [0, 0, 1]}]}");
    ss_test_run_ok("steerspace export s.json --format json --paths -o with && "
                   "steerspace export s.json --format json -o without && "
                   "steerspace export with/0.json --format json -o again && "
                   "cmp without/0.json again/0.json");
    /* Two tangents to a circle of 1.5 m, and 60 degrees of it. A walker that stands meets the
     * limit. */
    ss_test_write("stand.c", "#include <steerspace/plugin.h>\n"
                             "static void stand(const ss_plugin_agent *a, double *x, double *y)\n"
                             "{ *x = *y = 0; }\n"
                             "const ss_plugin ss_steering_plugin = {1, \"stand\", 0, stand};\n");
    ss_test_build_plugin("stand.c", "stand");
    ss_test_run_ok("steerspace trace s.json -a ./stand.so -o run.csv");
    ss_test_python("import json\n"
                   "s = json.load(open('with/0.json'))\n"
                   "path = np.array(s['agents'][0]['path'])\n"
                   "assert path[[0, -1]].tolist() == [[-3, 0], [3, 0]]\n"
                   "length = np.hypot(*np.diff(path, axis=0).T).sum()\n"
                   "assert abs(length - (2 * 6.75 ** 0.5 + np.pi / 2)) < 0.01\n"
                   "last = np.genfromtxt('run.csv', delimiter=',', names=True)['time'][-1]\n"
                   "assert abs(last - s['time_limit']) <= 0.05\n");
    ss_test_refused(2, "steerspace export s.json --format csv --paths -o no",
                    "needs --format json");
}
