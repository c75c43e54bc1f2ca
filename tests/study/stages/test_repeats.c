#include "tests/support/study_support.h"

#include <math.h>

#define RUN "steerspace run -q -c narrow-passages,crossing-groups -n 40 --seed 5 "

Test(repeats, every_way_of_making_a_study_meets_the_same_repeats)
{
    ss_test_run_ok(RUN "-a orca,ppr --repeats 3 -j 1 -o one.h5");
    ss_test_run_ok(RUN "-a orca,ppr --repeats 3 -j 3 -o threads.h5");
    ss_test_run_ok("for i in 0 1; do " RUN "-a orca,ppr --repeats 3 --shard $i/2 -o $i.h5; done && "
                   "steerspace merge -o merged.h5 1.h5 0.h5");
    ss_test_run_ok(RUN "-a orca --repeats 3 -o later.h5 && steerspace simulate later.h5 -a ppr && "
                       "steerspace analyze later.h5 --panel orca,ppr");
    cr_expect(ss_test_same_bytes("one.h5", "threads.h5"));
    cr_expect(ss_test_same_bytes("one.h5", "merged.h5"));
    cr_expect(ss_test_same_bytes("one.h5", "later.h5"));
    ss_test_run_ok("steerspace extract one.h5 -o sets.h5 && steerspace verify sets.h5 --all && cp "
                   "sets.h5 again.h5 && "
                   "steerspace simulate again.h5 -a orca,ppr --force");
    ss_test_python("a, b = (h5py.File(f)['crossing-groups/results/ppr/repeat_quality'][:] for f in "
                   "('sets.h5', 'again.h5'))\n"
                   "assert a.shape == (4, 3) and (a == b).all()");

    ss_test_run_ok(RUN "-a orca,ppr --repeats 3 --resume -o one.h5");
    ss_test_refused(1, RUN "-a orca,ppr --repeats 2 --resume -o one.h5", "other settings");
    ss_test_run_ok(RUN "-a orca,ppr --repeats 2 --shard 1/2 -o 1.h5 --force");
    ss_test_refused(1, "steerspace merge -o mixed.h5 0.h5 1.h5", "repeats");
    ss_test_refused(2, RUN "--repeats 101 -o many.h5", "100");
}

Test(repeats, sets_and_statistics_use_each_scenarios_mean)
{
    ss_test_run_ok("steerspace run -q -c crossing-groups -n 200 -a orca,ppr --repeats 4 -o s.h5 "
                   "--csv > summary.csv && "
                   "steerspace run -q -c crossing-groups -n 200 -a orca,ppr -o plain.h5 && "
                   "steerspace compare s.h5 -a orca,ppr --measure clean --csv > compare.csv && "
                   "steerspace export s.h5 --format csv -o out");
    ss_test_python(
        "import csv, glob\n"
        "c = h5py.File('s.h5')['crossing-groups']; r = c['results']\n"
        "plain = h5py.File('plain.h5')['crossing-groups/results/orca']\n"
        "assert 'repeat_quality' not in plain\n"
        "for name in 'quality', 'clean', 'solved', 'collisions', 'arrived':\n"
        "    assert (r['orca/repeat_' + name][:, 0] == plain[name][:]).all()\n"
        "    assert (r['orca/' + name][:] == plain[name][:]).all()\n"
        "q = (r['orca/repeat_quality'][:] + r['ppr/repeat_quality'][:]) / 2\n"
        "assert (q[:, 1] != q[:, 2]).all() and np.allclose(c['analysis/quality'], q.mean(1))\n"
        "worst = lambda x, n: list(np.argsort(x, kind='stable')[:n])\n"
        "assert list(c['analysis/failure']) + list(c['analysis/challenge']) == worst(q.mean(1), "
        "20)\n"
        "panel, orca, _ = csv.DictReader(open('summary.csv'))\n"
        "both = set(worst(q[:, ::2].mean(1), 20)) & set(worst(q[:, 1::2].mean(1), 20))\n"
        "assert float(panel['challenge_overlap']) == len(both) / 20\n"
        "t = 1.971957 # Student's quantile for 199 degrees of freedom\n"
        "half = lambda x: t * x.std(ddof=1) / 200 ** 0.5\n"
        "m = r['orca/repeat_quality'][:].mean(1)\n"
        "assert np.isclose(float(orca['quality_high']), m.mean() + half(m))\n"
        "a, b = (r[n + '/repeat_clean'][:].mean(1) for n in ('orca', 'ppr'))\n"
        "assert np.isclose(float(orca['clean']), a.mean())\n"
        "test, = csv.DictReader(open('compare.csv'))\n"
        "assert test['scenarios'] == '200' and int(test['wins']) == (b > a).sum()\n"
        "assert np.isclose(float(test['difference_low']), (b - a).mean() - half(b - a))\n"
        "tables = [list(csv.DictReader(open(f))) for f in glob.glob('out/*.csv')]\n"
        "table, = [t for t in tables if 'ppr_clean_share' in t[0]]\n"
        "assert np.allclose([float(row['ppr_clean_share']) for row in table], b)\n"
        "assert [float(row['ppr_deepest']) for row in table] == list(r['ppr/deepest'])\n");
    const char *same = ss_test_run_ok("steerspace compare plain.h5 s.h5 -a orca");
    SS_EXPECT_CONTAINS(same, "the same");
    SS_EXPECT_CONTAINS(same, "only the 1 that both have");
    const char *stability = ss_test_run_ok("steerspace analyze s.h5 --table stability");
    SS_EXPECT_CONTAINS(stability, "fresh repeats");
}

Test(repeats, trace_runs_a_stored_repeat_and_verify_finds_a_changed_one)
{
    ss_test_run_ok(RUN "-a orca --repeats 3 -o s.h5 && steerspace verify s.h5 && "
                       "steerspace draw s.h5 -s crossing-groups/7 -a orca --repeat 2 -o a.svg");
    const char *csv = ss_test_run_ok(
        "steerspace trace s.h5 -s crossing-groups/7 -a orca --repeat 2 -o t.csv --csv");
    ss_test_python(ss_test_format("r = h5py.File('s.h5', 'r+')['crossing-groups/results/orca']\n"
                                  "assert r['repeat_quality'][7, 2] == %s != r['quality'][7]\n"
                                  "r['repeat_clean'][7, 2] ^= 1\n"
                                  "r['deepest'][9] += 0.5\n"
                                  "r.file.close()",
                                  ss_test_csv_cell(csv, 0, "quality")));
    ss_test_result found = ss_test_run("steerspace verify s.h5");
    cr_expect_eq(found.status, 1);
    SS_EXPECT_CONTAINS(found.out, "repeat 2, run again");
    SS_EXPECT_CONTAINS(found.out, "results/orca/deepest");
}

Test(repeats, new_results_stand_beside_those_of_release_1_0)
{
    ss_test_run_ok(
        "cp %s/tests/fixtures/release-1.0.0/study.h5 s.h5 && chmod u+w s.h5 && "
        "steerspace simulate s.h5 -a hrvo --repeats 2 && steerspace verify s.h5 && "
        "steerspace report s.h5 -o report && steerspace export s.h5 --format csv -o out && "
        "steerspace extract s.h5 -o sets.h5 && steerspace compare sets.h5 -a orca,hrvo",
        SS_SOURCE_DIR);
    const char *csv = ss_test_run_ok("steerspace analyze s.h5 --table means --csv");
    SS_EXPECT_CONTAINS(csv, "collisions_high,clean,clean_low,clean_high\n");
    cr_expect(isnan(ss_test_csv_number(csv, ss_test_csv_find(csv, "algorithm", "orca"), "clean")));
    cr_expect_geq(ss_test_csv_number(csv, ss_test_csv_find(csv, "algorithm", "hrvo"), "clean"), 0);
    ss_test_refused(1, "steerspace compare s.h5 -a orca,hrvo --measure clean",
                    "which runs were clean");
}
