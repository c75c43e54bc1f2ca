/* What users add to a study is kept exactly, or the stage refuses and changes nothing. */
#include "core/base/array.h"
#include "tests/support/study_support.h"

#include <steerspace/steerspace.h>

static void python(const char *script)
{
    ss_test_python(ss_test_format("import sys; sys.dont_write_bytecode = True\n"
                                  "sys.path.insert(0, '%s/tests/fixtures')\n"
                                  "from additions import *\n%s",
                                  SS_SOURCE_DIR, script));
}

/* Runs `change` with `f` as the file and `c` as its category. */
static void edit(const char *name, const char *change)
{
    python(
        ss_test_format("f = h5py.File('%s', 'r+'); c = f[CATEGORY]\n%s\nf.close()", name, change));
}

static void make_study(const char *name, const char *more)
{
    ss_test_run_ok("steerspace run -o %s -c representative -n 40 -a orca,ghost %s", name, more);
}

static ss_stepper *step_through(const char *name)
{
    ss_stepper *stepper = NULL;
    const ss_stepper_batch *batch = NULL;
    SS_ASSERT_OK(ss_stepper_open(ss_test_path(name), NULL, NULL, &stepper, &err));
    SS_ASSERT_OK(ss_stepper_next(stepper, &batch, &err));
    while (batch->walking_count > 0)
        SS_ASSERT_OK(ss_stepper_step(stepper, batch->velocity, &err));
    return stepper;
}

/* Adding the data before the stages must give what adding it after them gives. */
Test(additions, every_stage_keeps_every_kind)
{
    static const char *const names[] = {"before.h5", "after.h5"};
    make_study("before.h5", "");
    ss_test_run_ok("cp before.h5 after.h5 && mkdir -p runs/representative && steerspace trace "
                   "after.h5 -s representative/0 -a ghost -o runs/representative/0.csv");
    edit("before.h5", "add_everything(f); add_unreadable(f)");
    for (size_t i = 0; i < SS_COUNT(names); i++) {
        ss_test_run_ok("s=%s; steerspace complexity $s --paths grid && "
                       "steerspace simulate $s -a orca,ppr --force && "
                       "steerspace analyze $s --panel ghost && "
                       "steerspace analyze $s --panel orca,ppr && steerspace detect $s && "
                       "steerspace detect $s --force && "
                       "steerspace score runs --scenario $s --store scored --missing-fails",
                       names[i]);
        ss_stepper *stepper = step_through(names[i]);
        SS_ASSERT_OK(ss_stepper_store(stepper, "drift", false, &err));
        ss_stepper_close(stepper);
    }
    edit("after.h5", "add_everything(f); add_unreadable(f)");
    python("assert expect_same('before.h5', 'after.h5') > 400\n"
           "f = h5py.File('before.h5'); c = f[CATEGORY]\n"
           "assert c['records'].id.get_type().committed()\n"
           "assert c['complexity/score'].dims[0]['label'] == c['label']");
    ss_test_run_ok("steerspace verify before.h5 --all && steerspace show before.h5");
}

Test(additions, an_extract_has_them_with_the_rows_that_it_chose)
{
    make_study("s.h5", "");
    ss_test_run_ok("steerspace extract s.h5 -o after.h5");
    edit("s.h5", "add_everything(f); add_unreadable(f)");
    ss_test_run_ok("steerspace extract s.h5 -o before.h5 && steerspace verify before.h5");
    edit("after.h5", "add_everything(f); add_unreadable(f)");
    python("assert expect_same('before.h5', 'after.h5') > 400");
}

Test(additions, a_merged_study_has_them_with_the_rows_of_all_shards)
{
    make_study("0.h5", "--shard 0/2");
    make_study("1.h5", "--shard 1/2");
    ss_test_run_ok("steerspace merge 0.h5 1.h5 -o after.h5");
    edit("0.h5", "add_everything(f)");
    edit("1.h5", "add_everything(f); add_unreadable(f)");
    ss_test_run_ok("steerspace merge 1.h5 0.h5 -o before.h5");
    edit("after.h5", "add_everything(f); add_unreadable(f)");
    python("assert expect_same('before.h5', 'after.h5') > 400");

    edit("1.h5", "c['ragged'][1] = [1, 2, 4]");
    ss_test_refused(1, "steerspace merge 0.h5 1.h5 -o m.h5", "ragged: this data of yours cannot");
    edit("1.h5", "c['ragged'][1] = [1, 2, 3]; c['more'] = np.arange(20)");
    ss_test_refused(1, "steerspace merge 0.h5 1.h5 -o m.h5", "but not in every shard");
    cr_expect_eq(ss_test_file_count(), 4);
}

Test(additions, a_stage_that_would_harm_them_changes_nothing)
{
    static const char *const cases[][3] = {
        {"c['analysis/quality'].attrs['note'] = 1", "complexity s.h5", "attributes or a dimension"},
        {"f.attrs['r'] = c['analysis/cluster'].ref", "complexity s.h5", "a reference of yours"},
        {"f.create_dataset('r', (1,), h5py.regionref_dtype)[0] = "
         "c['analysis/failure'].regionref[:1]",
         "simulate s.h5 -a orca --force", "analysis/failure: this stage would outdate it"},
        {"f['old'] = c['results/ghost/quality']", "simulate s.h5 -a ghost --force", "linked it"},
        {"c['results/ppr'] = 1", "simulate s.h5 -a ppr", "'ppr' where you have data"},
        {"c['results/ppr/quality'] = 1", "simulate s.h5 -a ppr", "'quality' where you have data"},
        {"f.attrs['r'] = c['complexity/score'].regionref[30:]", "extract s.h5 -o e.h5",
         "(attribute r): this data of yours cannot be kept in e.h5"},
        {"c.create_dataset('x', data=np.zeros(40), compression='lzf')", "extract s.h5 -o e.h5",
         "a filter other than"}};
    make_study("plain.h5", "");
    const char *script = "import shutil\n";
    for (size_t i = 0; i < SS_COUNT(cases); i++)
        script = ss_test_format("%sf = h5py.File(shutil.copy('plain.h5', '%zu.h5'), 'r+')\n"
                                "c = f[CATEGORY]; %s; f.close()\n",
                                script, i, cases[i][0]);
    python(script);
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        ss_test_refused(1, ss_test_format("cp %zu.h5 s.h5; steerspace %s -q", i, cases[i][1]),
                        cases[i][2]);
        cr_expect(ss_test_same_bytes("s.h5", ss_test_format("%zu.h5", i)));
    }
    cr_expect_eq(ss_test_file_count(), SS_COUNT(cases) + 2);
}

Test(additions, a_group_of_ours_that_holds_only_additions_counts_as_absent)
{
    make_study("s.h5", "");
    edit("s.h5", "c['analysis/mine'] = 1; c['analysis'].attrs['by'] = 'me'");
    ss_test_run_ok("steerspace complexity s.h5 && steerspace verify s.h5");
    python("a = h5py.File('s.h5')[CATEGORY]['analysis']\n"
           "assert list(a) == ['mine'] and dict(a.attrs) == {'by': 'me'}");
    ss_test_refused(1, "steerspace extract s.h5 -o e.h5", "run `steerspace analyze` first");
}

static void write_ignoring_locks(const char *group)
{
    ss_test_python(ss_test_format("f = h5py.File('s.h5', 'r+', locking=False)\n"
                                  "f['%s/x'] = np.arange(999); f.attrs['%s'] = 'mine'; f.close()",
                                  group, group));
}

Test(additions, a_write_while_a_stepper_is_open_is_kept)
{
    make_study("s.h5", "");
    ss_stepper *stepper = step_through("s.h5");
    write_ignoring_locks("notes");
    SS_ASSERT_OK(ss_stepper_store(stepper, "drift", false, &err));
    ss_stepper_close(stepper);
    python("f = h5py.File('s.h5')\n"
           "assert f['notes/x'][-1] == 998 and f.attrs['notes'] == 'mine'\n"
           "assert len(f[CATEGORY]['results/drift/quality']) == 40");
}

static bool write_once(void *context, const char *task, uint64_t done, uint64_t total)
{
    (void)task, (void)done, (void)total;
    if (!*(bool *)context)
        write_ignoring_locks("notes");
    return *(bool *)context = true;
}

Test(additions, a_write_during_a_stage_is_not_overwritten)
{
    make_study("s.h5", "");
    ss_study_options options = ss_study_defaults();
    options.algorithms = "ppr";
    options.threads = 1;
    const ss_observer observer = {.progress = write_once, .context = &(bool){false}};
    ss_error err;
    cr_expect_eq(ss_simulate(ss_test_path("s.h5"), &options, &observer, NULL, &err), SS_EIO);
    SS_EXPECT_CONTAINS(err.message, "another program has changed it");
    python("assert h5py.File('s.h5')['notes/x'][-1] == 998");
}
