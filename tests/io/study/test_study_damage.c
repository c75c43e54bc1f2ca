/* Damaged and altered study files must be refused with a message that names the cause. */
#include "core/base/array.h"
#include "tests/support/outside_support.h"
#include "tests/support/study_support.h"

#include <steerspace/study.h>

#include <string.h>

/* Python that spoils the file `f`, whose category is `c`, and what the message must say. */
static const char *const damages[][2] = {
    {"f.attrs['format_version'] = 2", "format_version is 2"},
    {"del f.attrs['format']", "not a steerspace study"},
    {"del f['representative']", "no category"},
    {"del c['scenarios']", "representative/scenarios/index: it is missing"},
    {"del c['results/ghost/solved']", "ghost/solved: it is missing"},
    {"del c['agents/radius']", "agents/radius: it is missing"},
    {"c['scenarios/agent_offset'][3] = 10**12", "agent_offset: row 2 runs from"},
    {"c['scenarios/agent_offset'][3] = -2**63", "agent_offset: row 2 runs from"},
    {"c['scenarios/agent_offset'][0] = 1", "agent_offset: row 0 runs from"},
    {"c['scenarios/agent_offset'][-1] -= 1", "agent_offset: row 9 runs from"},
    {"c['scenarios/obstacle_range'][4] = [5, 10**9]", "obstacle_range: row 4"},
    {"c['scenarios/obstacle_range'][4] = [-1, 3]", "obstacle_range: row 4"},
    {"c['scenarios/index'][6] = 5", "indices must rise"},
    {"c['agents/start'][0, 0] = np.nan", "representative/0: agent 0"},
    {"c['agents/goal'][0, 1] = np.inf", "representative/0: agent 0"},
    {"c['agents/heading'][1] = np.nan", "representative/0: agent 1"},
    {"c['agents/radius'][0] = -1", "radius"},
    {"c['obstacles/box'][0] = [1, 1, 0, 0]", "representative/0"},
    {"put('agents/start', c['agents/start'][:, 0])", "agents/start: it has the wrong shape"},
    {"put('agents/speed', c['agents/speed'][1:])", "agents/speed: it has the wrong shape"},
    {"put('agents/speed', np.zeros((2, 2, 2)))", "agents/speed: it has the wrong shape"},
    {"put('scenarios/index', np.arange(10.))", "index: it has the wrong type"},
    {"put('agents/radius', [b'x'] * len(c['agents/radius']))", "radius: it has the wrong type"},
    {"put('results/ghost/solved', np.zeros(3, int))", "solved: it has the wrong shape"},
    {"put('results/ghost/path_ratio', np.zeros(11))", "path_ratio: it has the wrong shape"},
    {"c['goals/offset'] = np.arange(len(c['agents/goal']) + 1)", "goals/box: it is missing"},
    {"put('agents/speed', h5py.ExternalLink('good.h5', '/'))", "link to another file"},
    {"put('agents/speed', h5py.SoftLink('/'))", "it is a link"},
    {"make((9,), 'f8', external=[('good.h5', 0, 72)])", "another file"},
    {"v = h5py.VirtualLayout((9,), 'f8'); v[:] = h5py.VirtualSource('good.h5', 'x', (9,)); "
     "del c[speed]; c.create_virtual_dataset(speed, v)",
     "another file"},
    {"make(data=np.zeros(99), compression='lzf')", "a filter other than"},
    {"make((10**15,), 'f8', chunks=(99,))", "more rows than the file can hold"},
    {"make((9,), 'f8', maxshape=(None,), chunks=(10**8,))", "limit of 64 MiB"},
    {"c['analysis'].attrs['panel'] = './x.so'", "panel must name algorithms, not './x.so'"},
    {"c.attrs['shard_panel'] = 'orca,/x.so'", "shard_panel must name algorithms"},
    {"c['results/ghost/quality'][:] = np.nan", "is not a number"},
    {"c['results/ghost/quality'][:] = 1.5", "is out of range"},
    {"c['analysis/failure'][0] = 10", "analysis/failure: it names row 10"},
    {"d = c['agents/start'].id; m, b = d.read_direct_chunk((0, 0)); "
     "d.write_direct_chunk((0, 0), b[:20] + bytes([b[20] ^ 1]) + b[21:])",
     "a checksum is wrong"},
};

/* Together, these two read every part of a study. */
static ss_status use(const char *name, ss_error *err)
{
    ss_study_options options = ss_study_defaults();
    options.force = true;
    options.threads = 1;
    options.algorithms = "orca";
    SS_TRY(ss_simulate(ss_test_path(name), &options, NULL, NULL, err));
    return ss_extract(ss_test_path("extract.h5"), ss_test_path(name), &options, NULL, NULL, err);
}

static void make_good_study(void)
{
    ss_test_run_ok("steerspace run -o good.h5 -c representative -n 10 -a ghost");
}

Test(study_damage, each_kind_is_refused_with_the_file_and_the_cause)
{
    make_good_study();
    const char *script = "import shutil\n"
                         "def put(name, value):\n"
                         "    del c[name]; c[name] = value\n"
                         "speed = 'agents/speed'\n"
                         "def make(*how, **more):\n"
                         "    del c[speed]; c.create_dataset(speed, *how, **more)\n";
    for (size_t i = 0; i < SS_COUNT(damages); i++)
        script = ss_test_format("%sf = h5py.File(shutil.copy('good.h5', 'bad%zu.h5'), 'r+')\n"
                                "c = f['representative']; %s; f.close()\n",
                                script, i, damages[i][0]);
    ss_test_python(script);
    for (size_t i = 0; i < SS_COUNT(damages); i++) {
        const char *name = ss_test_format("bad%zu.h5", i);
        ss_error err = {""};
        cr_expect_eq(use(name, &err), SS_EINPUT, "%s: %s", damages[i][0], err.message);
        SS_EXPECT_CONTAINS(err.message, name);
        SS_EXPECT_CONTAINS(err.message, damages[i][1]);
    }
    cr_expect_eq(ss_test_file_count(), SS_COUNT(damages) + 1);
    SS_ASSERT_OK(use("good.h5", &err));
}

static const char *const readers[] = {"show bad.h5",
                                      "rank bad.h5 --paths grid",
                                      "complexity bad.h5",
                                      "simulate bad.h5 -a orca",
                                      "analyze bad.h5",
                                      "extract bad.h5 -o out",
                                      "merge bad.h5 -o out",
                                      "report bad.h5 -o out",
                                      "verify bad.h5",
                                      "compare good.h5 bad.h5",
                                      "export bad.h5 --format json -o out",
                                      "draw bad.h5 -o out.svg",
                                      "view bad.h5 -s representative/0 -o out.html",
                                      "trace bad.h5 -s representative/0 -a orca -o out.csv",
                                      "shrink bad.h5 -s representative/0 -a orca -o out.json",
                                      "detect bad.h5",
                                      "accuracy bad.h5",
                                      "train bad.h5 -o out"};

Test(study_damage, no_command_loads_a_plug_in_that_a_study_names)
{
    make_good_study();
    const char *source = "#include <stdio.h>\n"
                         "__attribute__((constructor)) void mark(void) { fopen(\"mark\", \"w\"); }";
    ss_test_build_plugin(ss_test_write("mark.c", source), "libmark");
    static const char *const lures[][2] = {
        {"c['analysis'].attrs['panel'] = './libmark.so'", "must name algorithms"},
        {"del c['agents/speed']; c.create_dataset('agents/speed', (99,), compression='lzf')",
         "a filter other than"}};
    for (size_t i = 0; i < SS_COUNT(lures); i++) {
        ss_test_python(ss_test_format("import shutil\n"
                                      "f = h5py.File(shutil.copy('good.h5', 'bad.h5'), 'r+')\n"
                                      "c = f['representative']; %s; f.close()",
                                      lures[i][0]));
        for (size_t r = 0; r < SS_COUNT(readers); r++)
            ss_test_refused(1, ss_test_format("HDF5_PLUGIN_PATH=. steerspace %s", readers[r]),
                            lures[i][1]);
    }
    cr_expect_eq(ss_test_file_count(), 4, "there is a mark, or litter");
    ss_test_run("steerspace simulate good.h5 -a ./libmark.so");
    cr_expect(ss_test_exists("mark"), "loading it must leave the mark");
}

Test(study_damage, wrong_sizes_in_the_heap_of_texts_are_refused)
{
    make_good_study();
    size_t size = 0;
    char *bytes = (char *)ss_test_read("good.h5", &size);
    char *heap = memmem(bytes, size, "GCOL", 4);
    cr_assert(heap);
    /* The positions of bytes in the heap's size and in the size of its first text. */
    static const size_t places[] = {12, 25, 28, 31};
    for (size_t i = 0; i < SS_COUNT(places); i++) {
        heap[places[i]] ^= 0x55;
        ss_test_write_bytes("bad.h5", bytes, size);
        heap[places[i]] ^= 0x55;
        ss_error err = {""};
        cr_expect_eq(use("bad.h5", &err), SS_EINPUT);
        SS_EXPECT_CONTAINS(err.message, "is damaged");
    }
}

Test(study_damage, a_file_that_is_cut_short_or_no_study_is_refused)
{
    make_good_study();
    size_t size = 0;
    const char *bytes = ss_test_read("good.h5", &size);
    for (size_t kept = size - 1; kept > 50; kept = kept * 2 / 3) {
        ss_test_write_bytes("short.h5", bytes, kept);
        ss_error err = {""};
        cr_expect_eq(use("short.h5", &err), SS_EINPUT);
        SS_EXPECT_CONTAINS(err.message, "short.h5: it is cut short");
    }
    ss_test_refused(1, "steerspace simulate short.h5", "it is cut short");
    ss_test_refused(1, "echo {} >a.json; steerspace simulate a.json", "a.json is not a study");
    ss_test_refused(1, "steerspace simulate none.h5", "No such file");
    ss_test_refused(1, "mkfifo pipe; steerspace simulate pipe", "regular file");
}
