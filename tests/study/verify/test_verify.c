/* `verify` on sound studies of every kind, and on ones in which h5py has changed one number. */
#include "tests/support/outside_support.h"
#include "tests/support/study_support.h"

/* Changes one number of each dataset in turn, a real one by its last bit, and then each numeric
 * attribute. Prints those that go unnoticed. */
static const char *unnoticed(const char *study, const char *options)
{
    return ss_test_python(ss_test_format(
        "import shutil, subprocess\n"
        "names = []\n"
        "def gather(name, item):\n"
        "    if isinstance(item, h5py.Dataset) and item.size and item.dtype.kind in 'fiu':\n"
        "        names.append((name, None))\n"
        "    names.extend((name, k) for k, v in item.attrs.items() if isinstance(v, np.number))\n"
        "def changed(v):\n"
        "    return np.nextafter(v, 0.5) if v.dtype.kind == 'f' and v != 0.5 else v + 1\n"
        "with h5py.File('%s') as f:\n"
        "    f.visititems(gather)\n"
        "assert len(names) > 25\n"
        "for name, key in names:\n"
        "    shutil.copy('%s', 'changed.h5')\n"
        "    with h5py.File('changed.h5', 'r+') as f:\n"
        "        if key:\n"
        "            f[name].attrs.modify(key, changed(f[name].attrs[key]))\n"
        "        else:\n"
        "            at = tuple(n // 2 for n in f[name].shape)\n"
        "            f[name][at] = changed(f[name][at])\n"
        "    run = subprocess.run('steerspace verify changed.h5 -j 1 %s'.split(), "
        "capture_output=True)\n"
        "    if run.returncode != 1 or b'Sanitizer' in run.stderr:\n"
        "        print(name, key)\n",
        study, study, options));
}

Test(verify, notices_any_one_changed_number)
{
    ss_test_run_ok("steerspace run -o s.h5 -n 11 -c narrow-passages -a orca && "
                   "steerspace detect s.h5 && steerspace verify s.h5");
    cr_expect_str_empty(unnoticed("s.h5", ""));
}

Test(verify, notices_any_one_changed_number_in_an_extract)
{
    ss_test_run_ok("steerspace run -o s.h5 -n 21 -c narrow-passages -a ghost && "
                   "steerspace extract s.h5 -o x.h5 && steerspace verify x.h5 --all");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify x.h5"), "--all makes that study again");
    cr_expect_str_empty(unnoticed("x.h5", "--all"));
}

Test(verify, says_exactly_what_differs_and_what_a_sample_left_out)
{
    ss_test_run_ok("steerspace run -o s.h5 -n 20 -c single-agent -a orca");
    ss_test_python("with h5py.File('s.h5', 'r+') as f:\n"
                   "    f['single-agent/results/orca/path_ratio'][7] = 0.25");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify s.h5 --sample 0"), "Only a sample");
    ss_test_result result = ss_test_run("steerspace verify s.h5 --all --csv");
    cr_expect_eq(result.status, 1);
    cr_assert_eq(ss_test_csv_rows(result.out), 1);
    cr_expect_str_eq(ss_test_csv_cell(result.out, 0, "scenario"), "single-agent/7");
    cr_expect_str_eq(ss_test_csv_cell(result.out, 0, "dataset"), "results/orca/path_ratio");
    cr_expect_eq(ss_test_csv_number(result.out, 0, "stored"), 0.25);
}

Test(verify, notices_a_flipped_bit_and_names_what_it_cannot_check)
{
    ss_test_write("one.json",
                  "{\"agents\": [{\"start\": [-5, 0], \"goal\": [5, 0]}], \"obstacles\":"
                  "[{\"circle\": [0.1, 0.3, 0.7]}, {\"polygon\": [[3,3],[5,3],[4,5]]}]}");
    ss_test_run_ok(
        "steerspace import one.json -o s.h5 && steerspace simulate s.h5 -a orca --timing");
    const char *out = ss_test_python(
        "with h5py.File('s.h5', 'r+') as f:\n"
        "    f.copy('imported/results/orca', 'imported/results/mine.so')\n"
        "    print(f['imported/results/orca/quality'].id.get_chunk_info(0).byte_offset, end='')");
    const char *said = ss_test_run_ok("steerspace verify s.h5");
    SS_EXPECT_CONTAINS(said, "imported was imported");
    SS_EXPECT_CONTAINS(said, "mine.so is not a built-in algorithm");
    SS_EXPECT_CONTAINS(said, "results/orca/step_time cannot be made again");
    ss_test_python(ss_test_format("b = bytearray(open('s.h5', 'rb').read())\n"
                                  "b[%s + 4] ^= 1\n"
                                  "open('s.h5', 'wb').write(b)",
                                  out));
    ss_test_result result = ss_test_run("steerspace verify s.h5");
    cr_expect_eq(result.status, 1);
    SS_EXPECT_CONTAINS(result.out, "results/orca/quality");
}

Test(verify, passes_shards_screenings_and_searches_and_repeats_them)
{
    ss_test_run_ok("steerspace run -o shard.h5 -n 9 --shard 1/2 -c single-agent -a ghost && "
                   "steerspace verify shard.h5 && "
                   "steerspace screen -o screened.h5 -n 30 --keep 4 -c narrow-passages && "
                   "steerspace search -o searched.h5 -c narrow-passages -a ghost --budget 40 "
                   "--keep 5");
    static const char *const names[] = {"screened", "searched"};
    for (size_t i = 0; i < 2; i++) {
        SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify %s.h5", names[i]), "only --all");
        const char *said = ss_test_run_ok("steerspace verify %s.h5 --all", names[i]);
        cr_expect_not(ss_test_contains(said, "only --all"));
    }
    ss_test_python("with h5py.File('screened.h5', 'r+') as f:\n"
                   "    f['narrow-passages'].attrs.modify('count', 200)\n"
                   "with h5py.File('searched.h5', 'r+') as f:\n"
                   "    f['narrow-passages'].attrs.modify('seed', 2)");
    for (size_t i = 0; i < 2; i++)
        cr_expect_eq(ss_test_run("steerspace verify %s.h5 --all", names[i]).status, 1);
}

Test(verify, passes_a_diverse_extract_unless_a_member_is_not_of_its_set)
{
    ss_test_run_ok("steerspace run -o s.h5 -n 120 -c narrow-passages -a ghost && "
                   "steerspace extract s.h5 -o few.h5 --diverse 5 && steerspace verify few.h5 && "
                   "steerspace extract few.h5 -o fewer.h5 --set challenge && "
                   "steerspace verify few.h5 --all && steerspace verify fewer.h5 --all");
    ss_test_python("with h5py.File('few.h5', 'r+') as f:\n"
                   "    a = f['narrow-passages/analysis']\n"
                   "    rows = np.r_[a['failure'], a['challenge']]\n"
                   "    del a['failure'], a['challenge']\n"
                   "    a['failure'], a['challenge'] = rows[:3], rows[3:]");
    cr_expect_eq(ss_test_run("steerspace verify few.h5").status, 1);
}

Test(verify, passes_an_extract_that_was_rated_on_other_paths)
{
    ss_test_run_ok("steerspace run -o s.h5 -n 60 -c representative -a ghost && "
                   "steerspace extract s.h5 -o x.h5");
    ss_test_run_ok("for paths in grid grid exact; do steerspace complexity x.h5 --paths $paths && "
                   "steerspace verify x.h5 --all || exit; done");
}

Test(verify, passes_an_extract_whose_panel_has_a_new_version)
{
    ss_test_build_plugin(SS_SOURCE_DIR "/examples/keep_away.c", "old");
    ss_test_run_ok("sed '/push/s/1[.]0/3.0/' '" SS_SOURCE_DIR "/examples/keep_away.c' >new.c");
    ss_test_build_plugin(ss_test_path("new.c"), "new");
    ss_test_run_ok("steerspace run -o s.h5 -n 120 -c crossing-groups -a ./old.so && "
                   "steerspace extract s.h5 -o x.h5 && cp x.h5 before.h5 && "
                   "steerspace simulate x.h5 -a ./new.so --force && steerspace analyze x.h5");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify x.h5 --all"), "have been replaced");
    const char *kept =
        "a, b = (h5py.File(n)['crossing-groups/analysis'] for n in ('before.h5', 'x.h5'))\n"
        "print([n for n in a if not np.array_equal(a[n], b[n])])";
    cr_expect_str_eq(ss_test_python(kept), "['quality']\n");
}

Test(verify, an_extract_that_was_rated_again_has_no_differences)
{
    ss_test_run_ok("steerspace run -o s.h5 -c representative -n 300 -a ghost && "
                   "steerspace extract s.h5 -o e.h5 && steerspace complexity e.h5 --weights fit && "
                   "steerspace complexity e.h5 --paths grid && steerspace analyze e.h5 && "
                   "steerspace verify e.h5 --all && steerspace extract e.h5 -o f.h5 --set failure");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify f.h5 --all"), "the larger extract");
    ss_test_python("h5py.File('e.h5', 'r+')['representative/complexity/eigenvalues'][2] += 0.01");
    ss_test_result changed = ss_test_run("steerspace verify e.h5 --all");
    cr_expect_eq(changed.status, 1);
    SS_EXPECT_CONTAINS(changed.out, "complexity/eigenvalues");
}

Test(verify, counts_by_changed_rules_of_the_same_names_are_no_difference)
{
    ss_test_run_ok("steerspace run -o s.h5 -c representative -n 30 -a ghost && cp s.h5 usual.h5 && "
                   "steerspace detect usual.h5 && steerspace detect s.h5 --let max_speed=0.1");
    ss_test_python("a, b = (h5py.File(name)['representative/analysis/behaviours/ghost']\n"
                   "        for name in ('s.h5', 'usual.h5'))\n"
                   "assert (a.attrs['names'] == b.attrs['names']).all() and (a[:] != b[:]).any()");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace verify s.h5"), "other rules");
}

Test(verify, reads_every_kept_run)
{
    ss_test_build_plugin(SS_SOURCE_DIR "/examples/keep_away.c", "mine");
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages -n 4 -a ghost,./mine.so && "
                   "steerspace verify s.h5");
    static const char *const cases[][2] = {
        {"runs['position_change'][-9] += 5", "does not lead to its stored end"},
        {"runs['row'][-1] = 4", "rising rows"},
        {"runs['track_offset'][-1] -= 1", "a track for each agent"},
        {"del runs['time_change']", "time_change"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ss_test_run_ok("cp s.h5 changed.h5");
        ss_test_python(ss_test_format(
            "runs = h5py.File('changed.h5', 'r+')['narrow-passages/results/keep-away/runs']\n%s",
            cases[i][0]));
        ss_test_result result = ss_test_run("steerspace verify changed.h5");
        cr_expect_eq(result.status, 1, "%s", cases[i][0]);
        SS_EXPECT_CONTAINS(result.out, cases[i][1]);
    }
}
