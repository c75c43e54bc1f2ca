/* The trajectories that a study keeps of algorithms that are not built in. */
#include "tests/support/outside_support.h"
#include "tests/support/study_support.h"

#include <string.h>

#define RUN "steerspace run -c agent-interactions -n 120 -a orca,./keep_away.so "

/* Reads a kept run as docs/study-file.md says, without the library. */
#define READ_KEPT                                                                                  \
    "def kept(runs, row):\n"                                                                       \
    "    k = list(runs['row']).index(row)\n"                                                       \
    "    first, end = runs['track_offset'][k:k + 2]\n"                                             \
    "    cuts = runs['sample_offset'][first:end + 1]\n"                                            \
    "    return [np.c_[runs['time_change'][a:b], runs['position_change'][a:b]]\n"                  \
    "            .cumsum(0).cumsum(0) * [1e-6, 1e-5, 1e-5] for a, b in zip(cuts, cuts[1:])]\n"

static void build_plug_in(void)
{
    ss_test_build_plugin(SS_SOURCE_DIR "/examples/keep_away.c", "keep_away");
}

Test(kept, a_plug_in_keeps_the_sets_and_its_worst_runs)
{
    build_plug_in();
    ss_test_run_ok(RUN "-o s.h5");
    ss_test_run_ok("steerspace extract s.h5 -o sets.h5");
    ss_test_run_ok("for i in 0 1; do steerspace trace sets.h5 -a ./keep_away.so -o $i.csv -s "
                   "$(steerspace rank sets.h5 --csv | sed -n \"$((i + 2))p\" | "
                   "grep -o 'agent-interactions/[0-9]*' | tee $i.name); done");
    ss_test_python(
        READ_KEPT
        "c = h5py.File('s.h5')['agent-interactions']\n"
        "e = h5py.File('sets.h5')['agent-interactions']\n"
        "assert 'runs' not in c['results/orca']\n"
        "sets = {*c['analysis/failure'], *c['analysis/challenge']}\n"
        "order = np.argsort(c['results/keep-away/quality'], kind='stable')\n"
        "worst = [row for row in order if row not in sets][:20]\n"
        "assert list(c['results/keep-away/runs/row']) == sorted([*sets, *worst])\n"
        "assert list(e['results/keep-away/runs/row']) == list(range(12))\n"
        "for i in '01':\n"
        "    index = int(open(i + '.name').read().split('/')[1])\n"
        "    traced = np.genfromtxt(i + '.csv', delimiter=',', names=True)\n"
        "    for study in c, e:\n"
        "        row = list(study['scenarios/index']).index(index)\n"
        "        for id, track in enumerate(kept(study['results/keep-away/runs'], row)):\n"
        "            own = traced[traced['id'] == id]\n"
        "            assert abs(track - np.c_[own['time'], own['x'], own['y']]).max() < 1e-5\n");
    ss_test_run_ok("steerspace verify s.h5 && steerspace verify sets.h5");
}

Test(kept, stages_threads_and_shards_give_the_same_bytes)
{
    build_plug_in();
    ss_test_run_ok(RUN "-o one.h5 -j 1 && " RUN "-o three.h5 -j 3 && cmp one.h5 three.h5");
    ss_test_run_ok(
        "steerspace generate -c agent-interactions -n 120 -o s.h5 && "
        "steerspace complexity s.h5 && steerspace simulate s.h5 -a orca,./keep_away.so && "
        "steerspace analyze s.h5 --panel orca && cmp one.h5 s.h5");
    ss_test_run_ok("for i in 0 1; do " RUN "--shard $i/2 -o $i.h5; done && "
                   "steerspace merge 1.h5 0.h5 -o merged.h5 && cmp one.h5 merged.h5");
    ss_test_run_ok("steerspace simulate s.h5 -a ./keep_away.so --force && cmp one.h5 s.h5");
}

Test(kept, detect_explains_a_kept_run_as_it_does_the_plug_in)
{
    build_plug_in();
    ss_test_run_ok(RUN "-o kept.h5 && cp kept.h5 again.h5");
    ss_test_run_ok("steerspace detect kept.h5 && steerspace detect again.h5 -a ./keep_away.so");
    ss_test_python(
        "a, b = (h5py.File(name)['agent-interactions/analysis/behaviours/keep-away'][:]\n"
        "        for name in ('kept.h5', 'again.h5'))\n"
        "assert (a > 0).any() and (a >= 0).all(1).sum() == 12\n"
        "assert (a == b).all()\n");
}

Test(kept, a_folder_and_a_stepper_keep_what_the_plug_in_does)
{
    build_plug_in();
    ss_test_run_ok("steerspace run -c crossing-groups -n 4 -a ./keep_away.so -o s.h5 && mkdir runs "
                   "&& for i in 0 1 2 3; do steerspace trace s.h5 -s $i -a ./keep_away.so "
                   "-o runs/crossing-groups-$i.csv; done && "
                   "steerspace score runs --scenario s.h5 --store folder");
    ss_test_result result = ss_test_run_python("'" SS_SOURCE_DIR "/examples/keep_away.py' s.h5");
    cr_assert_eq(result.status, 0, "%s", result.err);
    ss_test_python(
        READ_KEPT
        "results = h5py.File('s.h5')['crossing-groups/results']\n"
        "for name, tolerance in ('folder', 2e-5), ('keep-away-py', 1e-2):\n"
        "    for row in range(4):\n"
        "        own, plug_in = (kept(results[n]['runs'], row) for n in (name, 'keep-away'))\n"
        "        assert len(own) == len(plug_in) > 1\n"
        "        assert max(abs(a - b).max() for a, b in zip(own, plug_in)) < tolerance\n");
}

Test(kept, a_hard_set_keeps_every_run_and_damage_is_named)
{
    build_plug_in();
    ss_test_run_ok("steerspace curate -o h.h5 -n 3 -c passing-place --where 'agents <= 3' -a orca "
                   "&& steerspace simulate h.h5 -a ./keep_away.so && steerspace detect h.h5");
    ss_test_python("runs = h5py.File('h.h5', 'r+')['passing-place/results/keep-away/runs']\n"
                   "assert list(runs['row']) == [0, 1, 2]\n"
                   "runs['position_change'][...] = runs['position_change'][:] + 1\n");
    ss_test_refused(1, "steerspace detect h.h5 --force", "does not lead to its stored end");
}

Test(kept, trace_draw_view_and_report_take_its_name)
{
    build_plug_in();
    ss_test_run_ok(RUN "-o s.h5");
    const char *names =
        ss_test_python("c = h5py.File('s.h5')['agent-interactions']\n"
                       "other = min(set(range(120)) - set(c['results/keep-away/runs/row']))\n"
                       "open('other', 'w').write(str(other))\n"
                       "print(c['analysis/failure'][0], end='')\n");
    for (int by_name = 0; by_name < 2; by_name++)
        ss_test_run_ok("steerspace trace s.h5 -s %s -a %s -o %d.csv --csv > %d.outcome && "
                       "steerspace draw s.h5 -s failure -a orca,%s -o %d.png",
                       names, by_name ? "keep-away" : "./keep_away.so", by_name, by_name,
                       by_name ? "keep-away" : "./keep_away.so", by_name);
    ss_test_run_ok("cmp 0.outcome 1.outcome");
    ss_test_python("a, b = (np.loadtxt(f'{i}.csv', delimiter=',', skiprows=1) for i in (0, 1))\n"
                   "assert 0 < abs(a - b).max() < 1e-5\n");
    ss_test_run_ok("steerspace view s.h5 -s %s -a keep-away -o v.html", names);
    ss_test_run_ok("steerspace draw s.h5 -s $(cat other) -a keep-away -o other.png");
    ss_test_refused(1, "steerspace trace s.h5 -s $(cat other) -a keep-away -o -", "no trajectory");
    ss_test_refused(1, "steerspace view s.h5 -s $(cat other) -a keep-away -o -", "no trajectory");
    /* With no built-in algorithm, every replay of the report is of a kept run. */
    ss_test_result report =
        ss_test_run("steerspace run -c single-agent -n 8 -a ./keep_away.so -o own.h5 && "
                    "steerspace report own.h5 --replays 1 -o report");
    SS_EXPECT_CONTAINS(report.err, "with 1 replay");
}

Test(kept, a_limit_that_leaves_runs_out_is_warned_of)
{
    build_plug_in();
    ss_test_python("import json\n"
                   "json.dump({'agents': [{'start': [0, 2 * i], 'goal': [1, 2 * i]}\n"
                   "                      for i in range(201)]}, open('crowd.json', 'w'))\n"
                   "json.dump([{'agents': [{'start': [0, 0], 'goal': [0.7, 0]}]}] * 10001,\n"
                   "          open('many.json', 'w'))\n");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace import crowd.json -o c.h5 && "
                                   "steerspace simulate c.h5 -a ./keep_away.so")
                           .err,
                       "1 of the 1 chosen runs of keep-away cannot be replayed");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace import many.json -o m.h5 && "
                                   "steerspace simulate m.h5 -a ./keep_away.so")
                           .err,
                       "only the hardest 1000");
}

Test(kept, a_later_panel_is_warned_of_until_the_runs_are_stored_again)
{
    build_plug_in();
    ss_test_run_ok("steerspace run -c single-agent -n 400 -a ./keep_away.so -o s.h5 && "
                   "steerspace simulate s.h5 -a reactive");
    const char *analyze = "steerspace analyze s.h5 --panel reactive";
    SS_EXPECT_CONTAINS(ss_test_run("%s", analyze).err,
                       "of the failure set have no kept run of keep-away");
    ss_test_result result =
        ss_test_run("steerspace simulate s.h5 -a ./keep_away.so --force && %s", analyze);
    cr_expect(result.status == 0 && !strstr(result.err, "warning"), "%s", result.err);
}

Test(kept, the_hardest_figure_uses_them_and_a_heat_map_says_that_it_cannot)
{
    build_plug_in();
    ss_test_run_ok(
        "steerspace run -c single-agent -n 8 -a ./keep_away.so -o s.h5 && "
        "steerspace report s.h5 --replays 0 -o report && ls report/figures/hardest*.pdf");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace draw s.h5 --heat -o heat.png").err,
                       "the heat map leaves out keep-away");
    ss_test_refused(2, "steerspace draw s.h5 --heat -a keep-away -o h.png", "needs every run");
    ss_test_run_ok("steerspace draw s.h5 --heat -a ./keep_away.so -o h.png");
}
