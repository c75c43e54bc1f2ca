/* Predicted difficulty from the command line: storing, ranking, explaining, screening, training. */
#include "core/base/array.h"
#include "study/source/model_file.h"
#include "tests/support/study_support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BUILTIN_MODEL SS_SOURCE_DIR "/data/models/panel.model"

static void write_levels(void)
{
    ss_test_write("open.json", "{\"agents\": [{\"start\": [-5, 0], \"goal\": [5, 0]},"
                               "{\"start\": [-5, 1.5], \"goal\": [5, 1.5]}]}");
    ss_test_write("tight.json",
                  "{\"agents\": [{\"start\": [-5, 0], \"goal\": [5, 0]},"
                  "{\"start\": [5, 0.1], \"goal\": [-5, 0.1]}],"
                  "\"obstacles\": [{\"box\": [-7, 1.05, 7, 7]}, {\"box\": [-7, -7, 7, -1.05]}]}");
    ss_test_write("giant.json",
                  "{\"agents\": [{\"start\": [0, 0], \"goal\": [50, 0], \"radius\": 3}]}");
}

/* This also fails if the panel's algorithms change so much that the model must be fitted again. */
Test(prediction, ranks_unseen_scenarios_well_in_every_category)
{
    ss_test_result run = ss_test_run("steerspace run -o s.h5 -n 150 -a orca,ppr,egocentric -q");
    cr_assert_eq(run.status, 0);
    cr_expect_str_eq(run.err, "", "no built-in category is unlike the training: %s", run.err);
    const char *csv = ss_test_run_ok("steerspace accuracy s.h5 --csv");
    cr_assert_eq(ss_test_csv_rows(csv), 13);
    for (size_t row = 0; row < 13; row++) {
        double found = ss_test_csv_number(csv, row, "spearman_predicted");
        cr_expect_geq(found, row < 12 ? 0.6 : 0.8, "row %zu: %g", row, found);
        cr_expect_lt(ss_test_csv_number(csv, row, "error"), 0.06);
    }
}

Test(prediction, ranks_unseen_scenarios_of_the_hard_categories)
{
    ss_test_run_ok("steerspace run -o s.h5 -c dead-end,against-the-stream,passing-place -n 100 "
                   "-a orca,ppr,egocentric");
    const char *csv = ss_test_run_ok("steerspace accuracy s.h5 --csv");
    for (size_t row = 0; row < 3; row++)
        cr_expect_geq(ss_test_csv_number(csv, row, "spearman_predicted"), 0.6, "row %zu", row);
}

#define RELEASE SS_SOURCE_DIR "/tests/fixtures/release-1.0.0/"

Test(prediction, those_of_an_earlier_release_are_verified_and_named_as_such)
{
    ss_test_run_ok("cat '" RELEASE "study.h5' >s.h5");
    static const char *const commands[] = {"accuracy s.h5", "show s.h5", "rank s.h5"};
    for (size_t i = 0; i < SS_COUNT(commands); i++)
        SS_EXPECT_CONTAINS(ss_test_run("steerspace %s", commands[i]).err, "model of an earlier");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace show s.h5").err, "revision");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace train s.h5 -o m --epochs 1 --hold-out 0.1").err,
                       "revision");
    ss_test_python("h5py.File('s.h5', 'r+')['narrow-passages/complexity/predicted'][3] += 0.01");
    ss_test_result verified = ss_test_run("steerspace verify s.h5");
    cr_expect_eq(verified.status, 1);
    SS_EXPECT_CONTAINS(verified.out, "complexity/predicted");
    ss_test_run_ok("steerspace complexity s.h5");
    cr_expect_not(ss_test_contains(ss_test_run("steerspace accuracy s.h5").err, "model of an"));
}

Test(prediction, a_model_of_format_1_can_be_trained_further)
{
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages -n 100 -a orca,ppr,egocentric");
    const char *csv = ss_test_run_ok("steerspace train s.h5 -o m --epochs 1 --csv --hold-out 0.5 "
                                     "--model '" RELEASE "trained.model'");
    cr_expect_gt(ss_test_csv_number(csv, 0, "spearman_predicted"), 0.5);
    SS_EXPECT_CONTAINS(ss_test_read("m", NULL), "steerspace-model 2\n");
}

Test(prediction, accuracy_agrees_with_numpy)
{
    ss_test_run_ok("steerspace run -o s.h5 -c representative -n 60 -a orca,reactive");
    const char *csv = ss_test_run_ok("steerspace accuracy s.h5 -a reactive --csv");
    const char *peer = ss_test_python(
        "c = h5py.File('s.h5')['representative']\n"
        "p, t = c['complexity/predicted'][:], 1 - c['results/reactive/quality'][:]\n"
        "rank = lambda v: np.array([(v < x).sum() + (v == x).sum() / 2 for x in v])\n"
        "r = lambda v: np.corrcoef(rank(v), rank(t))[0, 1]\n"
        "s, n = c['complexity/score'][:], np.diff(c['scenarios/agent_offset'])\n"
        "within = lambda v: np.mean([np.corrcoef(rank(v[n == k]), rank(t[n == k]))[0, 1]\n"
        "                            for k in n])\n"
        "print('spearman_predicted,spearman_complexity,spearman_agents,error,'\n"
        "      'within_predicted,within_complexity')\n"
        "print(r(p), r(s), r(n), abs(p - t).mean(), within(p), within(s), sep=',')\n");
    const char *names[] = {"spearman_predicted", "spearman_complexity", "spearman_agents", "error",
                           "within_predicted",   "within_complexity"};
    for (size_t i = 0; i < SS_COUNT(names); i++)
        cr_expect_float_eq(ss_test_csv_number(csv, 0, names[i]),
                           ss_test_csv_number(peer, 0, names[i]), 1e-9, "%s", names[i]);
}

Test(prediction, rank_and_show_agree_and_give_reasons)
{
    write_levels();
    const char *csv = ss_test_run_ok("steerspace rank open.json tight.json --by predicted --csv");
    cr_expect_str_eq(ss_test_csv_cell(csv, 0, "scenario"), "tight.json");
    const char *reasons = ss_test_run_ok("steerspace show tight.json --table reasons --csv");
    cr_expect_eq(
        ss_test_csv_number(reasons, ss_test_csv_find(reasons, "reason", "predicted"), "adds"),
        ss_test_csv_number(csv, 0, "predicted"));
    const char *shown = ss_test_run_ok("steerspace show tight.json");
    SS_EXPECT_CONTAINS(shown, "meets 1.0 head on");
    SS_EXPECT_CONTAINS(shown, "narrowest gap");
    cr_expect_not(ss_test_contains(shown, "crosses") || ss_test_contains(shown, "unlike"));
    ss_test_run_ok("steerspace import -o s.h5 open.json tight.json && steerspace complexity s.h5");
    const char *stored = ss_test_run_ok("steerspace rank s.h5 --by predicted --csv");
    cr_expect_eq(ss_test_csv_number(stored, 0, "predicted"),
                 ss_test_csv_number(csv, 0, "predicted"));
}

Test(prediction, warns_of_scenarios_unlike_the_training)
{
    write_levels();
    ss_test_result ranked =
        ss_test_run("steerspace rank open.json giant.json --by predicted --csv");
    SS_EXPECT_CONTAINS(ranked.err, "1 of 2 scenarios is unlike");
    size_t giant = ss_test_csv_find(ranked.out, "scenario", "giant.json");
    cr_expect_eq(ss_test_csv_number(ranked.out, giant, "unlike"), 1);
    ss_test_result shown = ss_test_run("steerspace show giant.json");
    SS_EXPECT_CONTAINS(shown.err, "unlike");
    SS_EXPECT_CONTAINS(shown.err, "radius is 3.00");
    ss_test_run_ok("steerspace import -o s.h5 open.json giant.json");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace complexity s.h5").err, "1 of 2 scenarios is unlike");
}

Test(prediction, screening_keeps_just_the_predicted_hardest)
{
    /* Enough scenarios for more than one round of screening. */
    const char *some = "-c narrow-passages -n 9000 --seed 4";
    ss_test_run_ok("steerspace screen -o few.h5 %s --keep 25 -j 2", some);
    ss_test_run_ok("steerspace generate -o all.h5 %s && steerspace complexity all.h5", some);
    const char *columns = "--by predicted --top 25 --csv | cut -d, -f1-3,5-";
    cr_expect_str_eq(ss_test_run_ok("steerspace rank few.h5 %s", columns),
                     ss_test_run_ok("steerspace rank all.h5 %s", columns));
    cr_expect_eq(ss_test_csv_rows(ss_test_run_ok("steerspace rank few.h5 --csv")), 25);
    ss_test_run_ok("steerspace simulate few.h5 -a orca && steerspace analyze few.h5 --panel orca");
    ss_test_refused(2, "steerspace screen -o x.h5 -n 10 --keep 11", "from 1 to the 10");
    cr_expect_not(ss_test_exists("x.h5"));
}

Test(prediction, training_fits_another_algorithm_and_its_model_is_used)
{
    ss_test_run_ok("steerspace run -o s.h5 -c agent-interactions -n 300 -a ghost");
    const char *before = ss_test_run_ok("steerspace accuracy s.h5 --csv");
    const char *after = ss_test_run_ok("steerspace train s.h5 -o a.model -j 1 --csv");
    cr_expect_eq(ss_test_csv_number(after, 0, "scenarios"), 60);
    cr_expect_lt(ss_test_csv_number(after, 0, "error"), ss_test_csv_number(before, 0, "error") / 3);
    SS_EXPECT_CONTAINS(ss_test_read("a.model", NULL), "panel ghost\nscenarios 240\n");
    const char *fresh = ss_test_run_ok("steerspace train s.h5 -o b.model --fresh --csv");
    cr_expect_gt(ss_test_csv_number(fresh, 0, "spearman_predicted"), 0.9);
    ss_test_run_ok("steerspace train s.h5 -o b.model -j 3 --force");
    cr_expect(ss_test_same_bytes("a.model", "b.model"));

    const char *rank = "steerspace rank s.h5 --by predicted --csv";
    const char *own = ss_test_run_ok("%s --model a.model", rank);
    cr_expect_str_neq(own, ss_test_run_ok("%s", rank));
    ss_test_run_ok("steerspace complexity s.h5 --model a.model");
    cr_expect_str_eq(own, ss_test_run_ok("%s", rank));
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace show s.h5 -s 0"), "by another model");
}

Test(prediction, training_refuses_what_it_cannot_learn_from)
{
    ss_test_run_ok("steerspace generate -o s.h5 -c single-agent -n 20");
    ss_test_refused(1, "steerspace train s.h5 -o m", "steerspace simulate");
    ss_test_run_ok("steerspace simulate s.h5 -a ghost");
    ss_test_refused(1, "steerspace train s.h5 -o m", "needs 50 scenarios");
    ss_test_refused(1, "steerspace train s.h5 -o m -a orca", "no results of orca");
    ss_test_refused(2, "steerspace train s.h5 -o s.h5 --force", "an input too");
    ss_test_refused(1, "steerspace complexity s.h5 --model s.h5", "a study, not a model");
    cr_expect_eq(ss_test_file_count(), 1);
}

/* Reads the built-in model's file after a sed script has changed it. */
static ss_status read_edited(const char *script, ss_model **model, ss_error *err)
{
    ss_test_run_ok("sed '%s' '" BUILTIN_MODEL "' > edited", script);
    return ss_model_read(ss_test_path("edited"), model, err);
}

Test(model_file, reads_back_as_written_whatever_the_case_and_blanks)
{
    ss_model *model = NULL;
    SS_ASSERT_OK(read_edited("s/ /\\t /g; s/layer/LAYER/; s/$/ \\r/", &model, &err));
    FILE *file = fopen(ss_test_path("written"), "w");
    ss_model_write(model, file);
    fclose(file);
    free(model);
    cr_expect(ss_test_same_bytes("written", BUILTIN_MODEL));
}

Test(model_file, refuses_a_bad_file_with_its_line_and_cause)
{
    static const char *const cases[][2] = {
        {"d", ":1: this is not a model"},
        {"2s/2/3/", ":2: this version reads models of formats 1 to 2"},
        {"2s/2/1/", ":24: expected 'layer', found 'trait'"},
        {"3d", ":3: expected 'panel', found 'scenarios'"},
        {"6s/agents/people/", ":6: expected 'agents', found 'people'"},
        {"7s/.*/trait radius 2 1/", ":7: the trait's least value is above"},
        {"29s/48/33/", ":29: layer encounter-1 must have 40 inputs and 48 outputs"},
        {"30s/[^ ]*/nan/", ":30: 'nan' is not a number"},
        {"30s/[^ ]*/0,5/", ":30: '0,5' is not a number; use decimal points"},
        {"30s/[^ ]*/1e30/", ":30: 1e30 is out of range"},
        {"30s/$/ 1/", ":30: expected 48 numbers on this line, found 49"},
        {"40q", ":40: the file is cut short"},
        {"$d", "ends before 'end'"},
        {"$s/$/\\nmore/", "more after 'end'"},
    };
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        ss_model *model = NULL;
        ss_error err = {""};
        cr_expect_eq(read_edited(cases[i][0], &model, &err), SS_EINPUT, "%s", cases[i][0]);
        SS_EXPECT_CONTAINS(err.message, cases[i][1]);
        cr_expect_null(model);
    }
}
