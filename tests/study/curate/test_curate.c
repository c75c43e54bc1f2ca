/* Hard sets: choosing them, their stored witnesses, and the commands that take them. */
#include "study/curate/stratum.h"
#include "study/curate/trial.h"
#include "tests/support/outside_support.h"
#include "tests/support/sim_support.h"
#include "tests/support/study_support.h"

#include <steerspace/study.h>

#include <string.h>

#define CURATE                                                                                     \
    "steerspace curate -n 8 -c passing-place,dead-end --where 'agents <= 3' -a orca,speed-model "

/* Two agents cross a square. `ghost` is clean unless their straight ways meet, which is rare. */
static const char crossing[] = "[category]\nname = crossing\n"
                               "[agents]\nstart = box(-8, -8, 8, 8)\ngoal = offset(3, 0)\n"
                               "[agents]\nstart = box(-8, -8, 8, 8)\ngoal = offset(0, 3)\n"
                               "[rules]\ninteraction = none\ncollision = no\n";

/* The rules of a witness, written again with NumPy for boxes and single goals. */
static const char check_witnesses[] =
    "def gap(p, box): return np.hypot(*np.maximum(np.maximum(box[:2] - p, p - box[2:]), 0).T)\n"
    "def check(g):\n"
    "    a, first = g['agents'], g['scenarios/agent_offset'][:]\n"
    "    runs = np.split(g['witness/position'][:], g['witness/offset'][1:-1])\n"
    "    assert len(runs) == first[-1] and len(g['witness/quality']) == len(first) - 1\n"
    "    for row, (lo, hi) in enumerate(zip(first, first[1:])):\n"
    "        limit = 3 * max(a['path_length'][lo:hi] / a['speed'][lo:hi]) + 10 + hi - lo\n"
    "        for i in range(lo, hi):\n"
    "            p, r = runs[i], a['radius'][i]\n"
    "            v = np.diff(p, axis=0, prepend=p[:1]) / 0.05\n"
    "            goal = g['goals/box'][i] if 'goals' in g else np.tile(a['goal'][i], 2)\n"
    "            assert abs(p[0] - a['start'][i]).max() < 1e-6 and gap(p[-1], goal) <= r + 1e-6\n"
    "            assert (len(p) - 1) * 0.05 <= limit * 2 / 3\n"
    "            assert np.hypot(*v.T).max() <= 1.2 * a['speed'][i] + 1e-6\n"
    "            assert np.hypot(*np.diff(v, axis=0).T).max() / 0.05 <= 4 + 1e-6\n"
    "            for box in g['obstacles/box'][slice(*g['scenarios/obstacle_range'][row])]:\n"
    "                assert gap(p, box).min() >= r - 0.001\n"
    "            for j in range(lo, i):\n"
    "                n = min(len(p), len(runs[j]))\n"
    "                apart = np.hypot(*(p[:n] - runs[j][:n]).T).min()\n"
    "                assert apart >= r + a['radius'][j] - 0.001\n";

Test(curate, makes_a_balanced_hard_and_proved_set_on_any_threads)
{
    const char *csv = ss_test_run_ok(CURATE "-o hard.h5 -j 1 --csv");
    ss_test_run_ok(CURATE "-o again.h5 -j 3");
    cr_expect(ss_test_same_bytes("hard.h5", "again.h5"));
    cr_expect_eq(ss_test_csv_number(csv, 1, "scenarios"), 4);

    /* The stored results are those that any algorithm would get on joining later. */
    ss_test_run_ok("steerspace simulate again.h5 -a orca,speed-model --force"
                   "&& steerspace analyze again.h5 --panel orca && cmp hard.h5 again.h5");
    ss_test_run_ok("steerspace generate -o drawn.h5 -c passing-place,dead-end -n 1000 "
                   "--where 'agents <= 3'");
    ss_test_python(
        ss_test_format("%s"
                       "clean = []\n"
                       "for name, g in h5py.File('hard.h5').items():\n"
                       "    check(g)\n"
                       "    first = g['scenarios/agent_offset'][:]\n"
                       "    assert sorted(np.diff(first)) == [2, 2, 3, 3]\n"
                       "    clean += [r['repeat_clean'][:] for r in g['results'].values()]\n"
                       "    d = h5py.File('drawn.h5')[name]\n"
                       "    for row, index in enumerate(g['scenarios/index']):\n"
                       "        if index < min(g.attrs['curate_drawn'], 1000):\n"
                       "            start = d['agents/start'][d['scenarios/agent_offset'][index]]\n"
                       "            assert (start == g['agents/start'][first[row]]).all()\n"
                       "assert np.shape(clean) == (4, 4, 10) and np.mean(clean) < 0.2\n",
                       check_witnesses));
}

Test(curate, gives_a_study_that_every_command_takes)
{
    ss_test_run_ok(CURATE "-o hard.h5 && cp hard.h5 first.h5");
    const char *name =
        ss_test_csv_cell(ss_test_run_ok("steerspace rank hard.h5 --csv"), 0, "scenario");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace show hard.h5"), "hard set");
    ss_test_run_ok(
        "steerspace trace hard.h5 -s %s -a joint -o run.csv"
        "&& steerspace draw hard.h5 -n 1 -o sheet.svg"
        "&& steerspace export hard.h5 --format json -o exported"
        "&& steerspace simulate hard.h5 -a ghost && steerspace complexity hard.h5"
        "&& steerspace analyze hard.h5 --panel orca"
        "&& steerspace compare hard.h5 -a orca,ghost"
        "&& steerspace extract hard.h5 -o worst.h5"
        "&& steerspace extract hard.h5 -o few.h5 --diverse 4"
        "&& steerspace extract few.h5 -o fewer.h5 --diverse 1"
        "&& steerspace analyze few.h5 && steerspace report few.h5 -o report --replays 1"
        "&& for f in hard worst few fewer; do steerspace verify $f.h5 --all || exit; done",
        name);
    ss_test_python(ss_test_format(
        "%s"
        "hard, first = h5py.File('hard.h5'), h5py.File('first.h5')\n"
        "for name, g in hard.items():\n"
        "    assert np.array_equal(g['witness/position'], first[name]['witness/position'])\n"
        "    assert g['results/ghost/repeat_clean'].shape == (4, 10)\n"
        "    check(h5py.File('worst.h5')[name])\n"
        "    few = h5py.File('few.h5')[name]\n"
        "    check(few)\n"
        "    assert sorted(np.diff(few['scenarios/agent_offset'])) == [2, 3]\n",
        check_witnesses));
}

Test(curate, verify_finds_each_kind_of_damage_to_a_witness)
{
    static const struct {
        const char *change, *found;
    } cases[] = {{"w['position'][40, 1] += 0.02", "m/s^2"},
                 {"w['position'][0, 0] += 0.5", "start"},
                 {"w['position'][9] = np.nan", "witness/position"},
                 {"w['offset'][1] -= 1", "witness/position"},
                 {"w['offset'][1] = 1 << 60", "witness/offset"},
                 {"w['quality'][0] = 0.25", "witness/quality"},
                 {"del w['offset']", "witness/offset"},
                 {"del w.parent['witness']", "witness"}};
    ss_test_run_ok("steerspace curate -n 1 -c passing-place -a ghost -o hard.h5");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ss_test_python(ss_test_format("import shutil\nshutil.copy('hard.h5', 'bad.h5')\n"
                                      "with h5py.File('bad.h5', 'r+') as f:\n"
                                      "    w = f['passing-place/witness']\n    %s\n",
                                      cases[i].change));
        ss_test_result result = ss_test_run("steerspace verify bad.h5 --csv");
        cr_expect_eq(result.status, 1, "%s", cases[i].change);
        SS_EXPECT_CONTAINS(result.out, cases[i].found);
    }
}

Test(curate, searches_where_drawing_finds_too_few)
{
    ss_test_write("crossing.ini", crossing);
    const char *csv = ss_test_run_ok("steerspace curate --spec crossing.ini -a ghost -n 6 -o h.h5 "
                                     "--csv && steerspace verify h.h5 >/dev/null");
    cr_expect_eq(ss_test_csv_number(csv, 0, "scenarios"), 6);
    cr_expect_gt(ss_test_csv_number(csv, 0, "searched"), 0);
    cr_expect_lt(ss_test_csv_number(csv, 0, "mean_clean"), 0.2);
    ss_test_python(ss_test_format("%s"
                                  "g = h5py.File('h.h5')['crossing']\n"
                                  "check(g)\n"
                                  "assert g['scenarios/index'][-1] >= g.attrs['curate_drawn']\n",
                                  check_witnesses));
}

Test(curate, takes_a_plug_in_and_stores_no_path_of_it)
{
    ss_test_build_plugin(SS_SOURCE_DIR "/examples/keep_away.c", "mine");
    ss_test_run_ok("steerspace curate -n 1 -c passing-place -a ./mine.so -o h.h5"
                   "&& steerspace verify h.h5");
    ss_test_python(
        "g = h5py.File('h.h5')['passing-place']\n"
        "assert list(g.attrs['curate_algorithms']) == list(g['results']) == ['keep-away']");
}

Test(curate, says_why_it_finds_too_few)
{
    static const char pair[] = "[category]\nname = pair\n"
                               "[agents]\ncount = 2\nstart = point(-1, 0)\ngoal = point(1, 0)\n"
                               "turn = 0, 180\n";
    ss_test_write("pair.ini", pair);
    ss_test_result result = ss_test_run("steerspace curate --spec pair.ini -a ghost -n 3 -o h.h5");
    cr_expect_eq(result.status, 0);
    SS_EXPECT_CONTAINS(result.err, "only 1 of the 3");

    ss_test_write("alone.ini", "[category]\nname = alone\n[agents]\nstart = box(0, 0, 9, 9)\n"
                               "goal = offset(1, 0)\n");
    ss_test_refused(1, "steerspace curate --spec alone.ini -a ghost -o no.h5 -q", " 0 were hard");
    ss_test_refused(1, "steerspace curate -c dead-end --where 'agents > 6' -o no.h5", "agents > 6");
    ss_test_refused(2, "steerspace curate -a orca,joint -o no.h5", "joint");
    ss_test_refused(2, "steerspace curate --repeats 9 -o no.h5", "10 to 100");
    ss_test_refused(2, "steerspace curate -n 20001 -o no.h5", "20000");
    ss_test_refused(1, "steerspace curate -o h.h5", "--force");
    cr_expect_not(ss_test_exists("no.h5"));
}

static bool stop_after_first(void *context, const char *task, uint64_t done, uint64_t total)
{
    bool is_choosing = strcmp(task, "choosing") == 0;
    *(bool *)context |= is_choosing && done > 0 && total == 40;
    return !*(bool *)context;
}

Test(curate, reports_progress_and_leaves_no_file_when_cancelled)
{
    bool stopped = false;
    const ss_observer observer = {.progress = stop_after_first, .context = &stopped};
    ss_study_options options = ss_study_defaults();
    options.categories = "passing-place";
    options.where = "agents == 2";
    options.algorithms = "orca,speed-model";
    options.keep = 40;
    cr_expect_eq(ss_curate(ss_test_path("h.h5"), &options, &observer, NULL, NULL), SS_ECANCELLED);
    cr_expect(stopped);
    cr_expect_eq(ss_test_file_count(), 0);
}

Test(curate, a_trial_ends_at_the_first_clean_run_or_after_eighteen)
{
    ss_scenario_list easy = ss_test_generate("single-agent", 1);
    ss_scenario_list hard = ss_test_generate("passing-place", 1);
    ss_algorithm_list ghost = {0};
    SS_ASSERT_OK(ss_algorithms_parse("ghost", &ghost, &err));
    ss_clean_tally tally = {0};
    const ss_trial_plan plan = {&ghost, &(ss_name){"any"}, 1, &tally, 1, 1, NULL};
    ss_trial trials[] = {{.scenario = easy.items[0]}, {.scenario = hard.items[0]}};
    SS_ASSERT_OK(ss_trials_run(&plan, trials, 2, &err));
    cr_expect(!trials[0].is_hard && trials[0].runs == 1);
    cr_expect(trials[1].is_hard && trials[1].runs == 18);
    cr_expect(tally.runs == 19 && tally.clean == 1);
    ss_algorithms_free(&ghost);
    ss_scenario_list_free(&easy);
    ss_scenario_list_free(&hard);
}

Test(curate, a_spent_stratum_leaves_its_share_to_its_category_and_then_to_the_others)
{
    enum { SPENT = 1000000 };
    ss_stratum strata[] = {{.category = 0, .attempts = SPENT, .kept = 1, .hard_count = 1},
                           {.category = 0},
                           {.category = 1, .attempts = SPENT},
                           {.category = 2},
                           {.category = 2}};
    const size_t expected[] = {1, 5, 0, 3, 3};
    cr_expect_eq(ss_strata_allot(strata, 5, 12, 1), 12);
    for (size_t i = 0; i < 5; i++)
        cr_expect_eq(strata[i].quota, expected[i], "stratum %zu", i);

    /* One of three categories may have 8 of 12, so the set stays short. */
    strata[1].attempts = SPENT;
    cr_expect_eq(ss_strata_allot(strata, 5, 12, 1), 9);
}
