/* What users stored in format 1 must open for good. Never make these fixtures again.
 *   generated.h5  generate -n 3 --seed 20260
 *   analysed.h5   run -c representative -n 60 --seed 20260 --where 'agents <= 4', then detect
 *   imported.h5   import courtyard.json, then complexity, and simulate -a orca --timing */
#include "core/base/array.h"
#include "tests/support/scenario_files.h"
#include "tests/support/study_support.h"

#include <stdlib.h>

#define FIXTURES SS_SOURCE_DIR "/tests/fixtures/format-1/"

/* How many of the old file's datasets the new one has, with the same numbers and attributes. All
 * must be there that `wanted`, a Python condition on `name`, picks. */
static long count_same(const char *old, const char *new, const char *wanted)
{
    const char *script =
        ss_test_format("old, new, same = h5py.File('" FIXTURES "%s'), h5py.File('%s'), []\n"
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
        cr_expect_gt(count_same(names[i], "s.h5", "True"), 30, "%s", names[i]);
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
    cr_expect_eq(count_same("generated.h5", "all.h5", of_scenarios), 12L * 12);
    ss_test_run_ok("steerspace generate -o few.h5 -c representative -n 60 --seed 20260 "
                   "--where 'agents <= 4'");
    cr_expect_eq(count_same("analysed.h5", "few.h5", of_scenarios), 12);
    ss_test_run_ok("steerspace verify '" FIXTURES "generated.h5'"); /* from the stored specs */
}
