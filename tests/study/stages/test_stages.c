#include "tests/support/study_support.h"

#include <steerspace/study.h>

#include <string.h>

#define SCENARIOS "-c narrow-passages,representative -n 70 --seed 9"

Test(stages, run_makes_the_bytes_of_the_four_stages)
{
    const char *table =
        ss_test_run_ok("steerspace run -o run.h5 " SCENARIOS " -a ppr,orca --csv 2>&1");
    SS_EXPECT_CONTAINS(table, "weights are fitted");
    ss_test_run_ok("steerspace generate -o s.h5 " SCENARIOS " && steerspace simulate s.h5 -a ppr &&"
                   "steerspace complexity s.h5 && steerspace simulate s.h5 -a orca &&"
                   "steerspace analyze s.h5 --panel orca,ppr");
    cr_expect(ss_test_same_bytes("run.h5", "s.h5"));
    cr_expect_eq(ss_test_file_count(), 2);
    ss_test_python("c = h5py.File('s.h5')['representative']; x = c['complexity']\n"
                   "assert list(c['results']) == ['ppr', 'orca']\n"
                   "assert (c.attrs['seed'], c.attrs['count']) == (9, 70) and c.attrs['spec']\n"
                   "assert list(x['features'].attrs['names'])[::7] == ['f_i', 'f_og']\n"
                   "values, vectors = np.linalg.eigh(np.cov(x['features'][:].T))\n"
                   "r = abs(vectors[:, 2:]) @ values[2:]\n"
                   "assert np.allclose(x['weights'], 1 - r / r.sum())\n"
                   "assert np.allclose(x['eigenvalues'], values[::-1] / values.sum())\n"
                   "assert np.allclose(x['score'], x['features'][:] @ x['weights'][:])");
}

Test(stages, bytes_depend_on_neither_threads_nor_instruction_set)
{
    static const char *const ways[] = {"steerspace run -j 5",
                                       "STEERSPACE_ISA=baseline steerspace run -j 2",
                                       "STEERSPACE_ISA=avx2 steerspace run -j 3"};
    const char *arguments = "-c narrow-crossings,single-agent -n 530 -a orca --force -q -o";
    ss_test_run_ok("steerspace run -j 1 %s one.h5", arguments);
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        ss_test_result result = ss_test_run("%s %s other.h5", ways[i], arguments);
        if (result.status != 0 && ss_test_contains(result.err, "avx2"))
            continue; /* this processor lacks it */
        cr_expect(result.status == 0 && ss_test_same_bytes("one.h5", "other.h5"), "%s", ways[i]);
    }
}

Test(stages, crowds_and_small_scenarios_mix_in_one_study)
{
    ss_test_python("import json\n"
                   "for n in 2, 30, 520:\n"
                   "    spots = [[2 * (i % 26), 2 * (i // 26)] for i in range(n)]\n"
                   "    agents = [{'start': s, 'goal': [s[0] + 2, s[1] + 1]} for s in spots]\n"
                   "    json.dump({'agents': agents}, open(f'{n}.json', 'w'))");
    for (int threads = 1; threads <= 3; threads += 2)
        ss_test_run_ok("j=%d; steerspace import -j $j -o $j.h5 2.json 520.json 30.json 2.json &&"
                       "steerspace simulate $j.h5 -j $j -a orca",
                       threads);
    cr_expect(ss_test_same_bytes("1.h5", "3.h5"));
    ss_test_python(
        "assert list(h5py.File('3.h5')['imported/results/orca/arrived']) == [2, 520, 30, 2]");
}

Test(stages, nothing_is_replaced_without_force_and_what_is_outdated_goes)
{
    ss_test_run_ok("steerspace run -o s.h5 " SCENARIOS " -a orca,ghost && cp s.h5 first.h5");
    ss_test_refused(1, "steerspace run -o s.h5", "--force");
    ss_test_refused(1, "steerspace simulate s.h5 -a reactive,orca", "already has results of orca");
    ss_test_run_ok("steerspace simulate s.h5 -a ghost --force"); /* not on the panel */
    cr_expect(ss_test_same_bytes("s.h5", "first.h5"));

    ss_test_result replaced =
        ss_test_run("steerspace simulate s.h5 -a orca --force -c representative");
    SS_EXPECT_CONTAINS(replaced.err, "outdates the analysis");
    ss_test_run_ok("cp first.h5 rated.h5 && steerspace complexity rated.h5 --paths grid");
    ss_test_python("s, rated = h5py.File('s.h5'), h5py.File('rated.h5')\n"
                   "assert 'analysis' in s['narrow-passages']\n"
                   "assert 'analysis' not in s['representative']\n"
                   "assert not any('analysis' in c for c in rated.values())\n"
                   "name = 'representative/complexity/features'\n"
                   "assert (rated[name][:] != s[name][:]).any()");
    ss_test_run_ok("steerspace analyze s.h5 --panel orca");
    cr_expect(ss_test_same_bytes("s.h5", "first.h5"));
}

Test(stages, wrong_arguments_leave_nothing)
{
    ss_test_refused(2, "steerspace run -o s.h5 -c representativ", "did you mean 'representative'?");
    ss_test_refused(2, "steerspace run -o s.h5 -a ocra", "did you mean 'orca'?");
    ss_test_refused(2, "steerspace run -o s.h5 -c single-agent,single-agent", "named twice");
    ss_test_refused(2, "steerspace run -o s.h5 -a orca --panel ppr", "the panel has ppr");
    ss_test_refused(2, "steerspace run -o s.h5 --weights 1,2", "eight numbers");
    ss_test_refused(2, "steerspace run -o s.h5 --shard 2/2", "I from 0 to N - 1");
    ss_test_refused(1, "steerspace generate -o no/s.h5", "folder does not exist");
    ss_test_refused(1, "steerspace generate -q -o s.h5 -c single-agent --where 'agents > 1'",
                    "agents > 1");
    cr_expect_eq(ss_test_file_count(), 0);
}

Test(stages, complexity_says_which_weights_it_used)
{
    ss_test_run_ok("steerspace generate -o s.h5 -c representative -n 49");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace complexity s.h5"), "uses the paper's weights");
    const char *given =
        ss_test_run_ok("steerspace complexity s.h5 --weights 0,0,0,0,0,0,0,2 --csv");
    cr_expect_str_eq(ss_test_csv_cell(given, 0, "weights"), "given");
    ss_test_python("x = h5py.File('s.h5')['representative/complexity']\n"
                   "assert (x['score'][:] == 2 * x['features'][:, 7]).all()");
}

Test(stages, import_keeps_sources_shares_maps_and_names_the_stranded)
{
    const char *cell = "\"obstacles\": [{\"box\": [-2,-2,2,-1]}, {\"box\": [-2,1,2,2]},"
                       "{\"box\": [-2,-2,-1,2]}, {\"box\": [1,-2,2,2]}]";
    const char *outside = "{\"start\": [5, 0], \"goal\": [5, 5]}";
    ss_test_write("free.json", ss_test_format("{%s, \"agents\": [%s]}", cell, outside));
    ss_test_write("shut.json",
                  ss_test_format("{%s, \"agents\": [%s, {\"start\": [0, 0], \"goal\": [-9, 0]}]}",
                                 cell, outside));
    ss_test_write("broken.json", "{\"agents\": [\n{]}");
    ss_test_refused(1, "steerspace import -o s.h5 free.json broken.json", "broken.json:2");
    ss_test_refused(2, "steerspace import -o s.h5 --as ../up free.json", "slash");
    ss_test_refused(2, "steerspace import -o free.json free.json --force", "is an input too");
    cr_expect_eq(ss_test_file_count(), 3);

    ss_test_result result =
        ss_test_run("steerspace import -o s.h5 --as cells free.json ./shut.json");
    SS_EXPECT_CONTAINS(result.err, "shut.json: agent 1 has no path");
    ss_test_run_ok("steerspace simulate s.h5 -a orca");
    ss_test_python("c = h5py.File('s.h5')['cells']\n"
                   "assert list(c['scenarios/source']) == [b'free.json', b'shut.json']\n"
                   "assert c['scenarios/obstacle_range'][:].tolist() == [[0, 4], [0, 4]]\n"
                   "assert list(c['agents/path_length']) == [5, 5, np.inf]\n"
                   "assert list(c['results/orca/arrived']) == [1, 1]");
}

Test(stages, an_extract_keeps_indices_results_and_sets)
{
    /* Its eight rows must not be mistaken for the eight weights. */
    ss_test_run_ok(
        "steerspace run -o s.h5 -c representative -n 80 -a orca,ghost &&"
        "steerspace extract s.h5 -o x.h5 && cp x.h5 again.h5 &&"
        "steerspace simulate again.h5 -a orca --force && steerspace complexity again.h5 &&"
        "steerspace analyze again.h5 && steerspace extract x.h5 -o worst.h5 --set failure");
    ss_test_python(
        "s, x, again, worst = (h5py.File(n + '.h5')['representative']\n"
        "                      for n in ('s', 'x', 'again', 'worst'))\n"
        "def agents(c, row):\n"
        "    return c['agents/start'][slice(*c['scenarios/agent_offset'][row:row + 2])]\n"
        "def boxes(c, row):\n"
        "    return c['obstacles/box'][slice(*c['scenarios/obstacle_range'][row])]\n"
        "for c, size in (x, 8), (again, 8), (worst, 1):\n"
        "    index = c['scenarios/index'][:]\n"
        "    assert len(index) == size and c.attrs['extracted_from'] == 80\n"
        "    for name in ['analysis/failure'] + ['analysis/challenge'] * (size > 1):\n"
        "        assert list(index[c[name][:]]) == list(s[name])\n"
        "    for name in ('results/orca/quality', 'results/ghost/collisions', 'analysis/quality',\n"
        "                 'complexity/features', 'complexity/score'):\n"
        "        assert np.array_equal(c[name], s[name][:][index]), name\n"
        "    assert np.array_equal(c['complexity/weights'], s['complexity/weights'])\n"
        "    for row, i in enumerate(index):\n"
        "        assert np.array_equal(agents(c, row), agents(s, i))\n"
        "        assert np.array_equal(boxes(c, row), boxes(s, i))");
    ss_test_refused(2, "steerspace extract s.h5 -o y.h5 --set failur", "did you mean 'failure'?");
    ss_test_refused(2, "steerspace extract s.h5 -o s.h5 --force", "is an input too");
    ss_test_refused(1, "steerspace generate -q -o g.h5 -n 1 && steerspace extract g.h5 -o y.h5",
                    "steerspace analyze");
    cr_expect(!ss_test_exists("y.h5"));
}

Test(stages, timings_are_stored_only_when_asked_for)
{
    ss_test_run_ok("steerspace generate -o s.h5 -c narrow-passages -n 60 &&"
                   "steerspace simulate s.h5 -a ghost");
    const char *table = ss_test_run_ok("steerspace simulate s.h5 -a orca --timing --csv");
    cr_expect_gt(ss_test_csv_number(table, 0, "step_ns_5"), 0);
    ss_test_python("r = h5py.File('s.h5')['narrow-passages/results']; t = r['orca/step_time']\n"
                   "assert t.shape == (6,) and (t[:] > 0).all() and t.attrs['units'] == 's'\n"
                   "assert 'step_time' not in r['ghost']");
}

static bool stop_halfway(void *context, const char *task, uint64_t done, uint64_t total)
{
    (void)context, (void)task;
    return total == 0 || done < total / 2;
}

Test(stages, the_library_takes_older_options_and_can_be_cancelled)
{
    ss_study_options options = ss_study_defaults();
    options.categories = "single-agent";
    options.count = 2000;
    options.algorithms = "not read: it lies past the size";
    options.size = offsetof(ss_study_options, paths);
    const ss_observer observer = {.progress = stop_halfway};
    ss_table *table = NULL;
    cr_expect_eq(ss_generate(ss_test_path("s.h5"), &options, &observer, &table, NULL),
                 SS_ECANCELLED);
    cr_expect(!table && ss_test_file_count() == 0);
    options.count = 3;
    SS_ASSERT_OK(ss_run(ss_test_path("s.h5"), &options, NULL, &table, &err));
    cr_expect_gt(ss_table_rows(table), 0);
    ss_table_free(table);
}

Test(stages, analyze_works_on_the_named_categories_alone)
{
    ss_test_run_ok("steerspace generate -o s.h5 -n 3 -c single-agent,narrow-passages && "
                   "steerspace simulate s.h5 -a orca && "
                   "steerspace simulate s.h5 -a ghost -c single-agent && cp s.h5 t.h5 && "
                   "steerspace analyze s.h5 --panel ghost -c single-agent");
    ss_study_options options = ss_study_defaults();
    options.categories = "single-agent";
    options.panel = "ghost";
    ss_table *table = NULL;
    SS_ASSERT_OK(ss_analyze(ss_test_path("t.h5"), &options, NULL, &table, &err));
    cr_expect_eq(ss_table_rows(table), 3); /* the panel, orca and ghost */
    ss_table_free(table);
    cr_expect(ss_test_same_bytes("s.h5", "t.h5"));
}

Test(stages, the_manuals_h5py_example_runs)
{
    ss_test_run_ok("steerspace run -o study.h5 -c representative -n 20");
    const char *page = ss_test_read(SS_SOURCE_DIR "/docs/study-file.md", NULL);
    const char *code = strstr(page, "```python\n");
    cr_assert(code);
    code = strchr(code, '\n');
    const char *out =
        ss_test_python(ss_test_format("%.*s", (int)(strstr(code, "```") - code), code));
    SS_EXPECT_CONTAINS(out, "representative/");
}
