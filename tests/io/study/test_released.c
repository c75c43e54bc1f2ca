/* What users stored or wrote with a release must work for good. Never make these fixtures again.
 * In format-1/:
 *   generated.h5  generate -n 3 --seed 20260
 *   analysed.h5   run -c representative -n 60 --seed 20260 --where 'agents <= 4', then detect
 *   imported.h5   import courtyard.json, then complexity, and simulate -a orca --timing
 * In release-1.0.0/, beside that release's public headers and examples:
 *   study.h5      run -c narrow-passages,crossing-groups-obstacle -n 30 --seed 20261, 7 algorithms
 *   extract.h5    extract study.h5
 *   searched.h5   search -c narrow-crossings -a orca --budget 400 --keep 10 --seed 20261
 *   imported.h5   import of three JSON files, then complexity, and simulate -a orca,ghost
 *   trained.model train study.h5 --epochs 2 --hold-out 0.1
 *   trained-ranking.csv  rank imported.h5 --by predicted --model trained.model --csv */
#include "core/base/array.h"
#include "tests/support/outside_support.h"
#include "tests/support/scenario_files.h"
#include "tests/support/study_support.h"

#include <stdlib.h>

#define FIXTURES SS_SOURCE_DIR "/tests/fixtures/format-1/"
#define RELEASE SS_SOURCE_DIR "/tests/fixtures/release-1.0.0/"

/* How many of the old file's datasets the new one has, with the same numbers and attributes. All
 * must be there that `wanted`, a Python condition on `name`, picks. */
static long count_same(const char *old, const char *new, const char *wanted)
{
    const char *script =
        ss_test_format("old, new, same = h5py.File('%s'), h5py.File('%s'), []\n"
                       "def check(name, item):\n"
                       "    if not (%s): return\n"
                       "    for key, value in item.attrs.items():\n"
                       "        assert np.array_equal(value, new[name].attrs[key]), (name, key)\n"
                       "    if isinstance(item, h5py.Dataset):\n"
                       "        assert np.array_equal(item[()], new[name][()]), name\n"
                       "        same.append(name)\n"
                       "old.visititems(check); print(len(same))",
                       old, new, wanted);
    return strtol(ss_test_python(script), NULL, 10);
}

Test(format_1, a_stage_opens_it_and_keeps_all_of_it)
{
    static const char *const names[] = {"generated.h5", "analysed.h5", "imported.h5"};
    for (size_t i = 0; i < SS_COUNT(names); i++) {
        ss_test_run_ok("cat '" FIXTURES "%s' >s.h5 && steerspace simulate s.h5 -a ghost", names[i]);
        cr_expect_gt(count_same(ss_test_format(FIXTURES "%s", names[i]), "s.h5", "True"), 30, "%s",
                     names[i]);
    }
}

Test(format_1, its_numbers_are_read_as_h5py_reads_them)
{
    ss_test_run_ok("steerspace export '" FIXTURES "analysed.h5' --format csv -o out");
    const char *script =
        "import csv\n"
        "rows = list(csv.DictReader(open('out/results.csv')))\n"
        "c = h5py.File('" FIXTURES "analysed.h5')['representative']\n"
        "want = {f'{a}_{k}': d[:] for a, g in c['results'].items() for k, d in g.items()}\n"
        "want.update(zip(c['complexity/features'].attrs['names'], c['complexity/features'][:].T))\n"
        "want.update(complexity=c['complexity/score'], predicted=c['complexity/predicted'],\n"
        "            cluster=c['analysis/cluster'], panel_quality=c['analysis/quality'])\n"
        "for name, values in want.items():\n"
        "    assert [float(row[name]) for row in rows] == list(values), name\n"
        "for name in 'failure', 'challenge':\n"
        "    found = [i for i, row in enumerate(rows) if row['set'] == name]\n"
        "    assert found == sorted(c['analysis'][name]), name\n"
        "print(len(want))";
    cr_expect_str_eq(ss_test_python(script), "32\n");
    ss_test_run_ok("cat '" FIXTURES "analysed.h5' >s.h5");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace analyze s.h5 --table behaviours"), "egocentric");
}

Test(format_1, shapes_and_goal_sequences_come_back)
{
    ss_test_run_ok("steerspace import -o now.h5 " SS_COURTYARD ".json");
    ss_test_run_ok("steerspace export now.h5 --format json -o now");
    ss_test_run_ok("steerspace export '" FIXTURES "imported.h5' --format json -o then");
    SS_EXPECT_CONTAINS(ss_test_read("then/imported/0.json", NULL), "polygon");
    cr_expect(ss_test_same_bytes("now/imported/0.json", "then/imported/0.json"));
}

Test(format_1, its_seed_still_gives_its_scenarios)
{
    const char *of_scenarios = "name.split('/')[1:2] in (['scenarios'], ['agents'], ['obstacles'])";
    ss_test_run_ok("steerspace generate -o all.h5 -n 3 --seed 20260");
    cr_expect_eq(count_same(FIXTURES "generated.h5", "all.h5", of_scenarios), 12L * 12);
    ss_test_run_ok("steerspace generate -o few.h5 -c representative -n 60 --seed 20260 "
                   "--where 'agents <= 4'");
    cr_expect_eq(count_same(FIXTURES "analysed.h5", "few.h5", of_scenarios), 12);
    ss_test_run_ok("steerspace verify '" FIXTURES "generated.h5'"); /* from the stored specs */
}

static const char *const released_studies[] = {RELEASE "study.h5", RELEASE "extract.h5",
                                               RELEASE "searched.h5", RELEASE "imported.h5"};

Test(release_1_0_0, its_studies_verify_and_are_reported)
{
    for (size_t i = 0; i < SS_COUNT(released_studies); i++) {
        ss_test_run_ok("steerspace verify --all '%s'", released_studies[i]);
        ss_test_run_ok("steerspace report '%s' -o report%zu --replays 1", released_studies[i], i);
        cr_expect(ss_test_exists(ss_test_format("report%zu/index.html", i)));
    }
}

Test(release_1_0_0, a_stage_keeps_all_of_its_studies)
{
    for (size_t i = 0; i < SS_COUNT(released_studies); i++) {
        const char *old = released_studies[i];
        ss_test_run_ok("cat '%s' >s.h5 && steerspace simulate s.h5 -a orca:horizon=3", old);
        cr_expect_gt(count_same(old, "s.h5", "True"), 20, "%s", old);
    }
}

Test(release_1_0_0, its_model_predicts_what_it_did)
{
    const char *then = ss_test_read(RELEASE "trained-ranking.csv", NULL);
    const char *now = ss_test_run_ok("steerspace rank '" RELEASE "imported.h5' --by predicted "
                                     "--model '" RELEASE "trained.model' --csv");
    cr_assert_eq(ss_test_csv_rows(now), 3);
    for (size_t row = 0; row < 3; row++)
        cr_expect_eq(ss_test_csv_number(now, row, "predicted"),
                     ss_test_csv_number(then, row, "predicted"));
}

/* The old headers stand for a program that was built then, and today's for one built again. */
static const char *const header_folders[] = {RELEASE "include", SS_SOURCE_DIR "/include"};

Test(release_1_0_0, its_c_example_runs)
{
    for (size_t i = 0; i < SS_COUNT(header_folders); i++) {
        ss_test_run_ok("cc " SS_TEST_SANITIZE " -I'%s' '" RELEASE "small_study.c' -o example "
                       "-L'" SS_BUILD_DIR "/.libs' -lsteerspace",
                       header_folders[i]);
        SS_EXPECT_CONTAINS(ss_test_run_ok("LD_LIBRARY_PATH='" SS_BUILD_DIR "/.libs' ./example"),
                           "egocentric");
        ss_test_run_ok("steerspace run -o ours.h5 -c narrow-crossings -n 200 --force");
        cr_expect(ss_test_same_bytes("small.h5", "ours.h5"));
    }
}

Test(release_1_0_0, its_plug_in_and_its_python_example_run_and_agree)
{
    for (size_t i = 0; i < SS_COUNT(header_folders); i++) {
        ss_test_run_ok("cc -shared -fPIC -I'%s' '" RELEASE "keep_away.c' -o old.so -lm",
                       header_folders[i]);
        ss_test_run_ok("cat '" RELEASE "study.h5' >s.h5 && steerspace simulate s.h5 -a ./old.so");
        ss_test_result python = ss_test_run_python("'" RELEASE "keep_away.py' s.h5");
        cr_assert_eq(python.status, 0, "%s", python.err);
        ss_test_same_results("s.h5", "narrow-passages", "keep-away", "keep-away-py", 0.01);
    }
}
