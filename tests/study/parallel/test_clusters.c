/* Shards, MPI ranks, and runs that are cut off. Equal bytes mean that every dataset is equal. */
#include "core/base/array.h"
#include "tests/support/study_support.h"

#include <signal.h>
#include <time.h>

/* Three blocks in each category. */
#define SCENARIOS "-c narrow-passages,single-agent -n 1030"
#define RUN "run -q " SCENARIOS " -a ghost"

Test(shards, merge_to_the_bytes_of_the_plain_run)
{
    ss_test_run_ok("steerspace " RUN " -o plain.h5 &&"
                   "for i in 0 1 2; do steerspace " RUN " -o $i.h5 --shard $i/3 || exit; done &&"
                   "steerspace merge -o merged.h5 2.h5 0.h5 1.h5");
    cr_expect(ss_test_same_bytes("merged.h5", "plain.h5"));
}

Test(shards, keep_the_weights_and_panel_and_may_be_empty)
{
    ss_test_run_ok("run='steerspace run -c representative -n 3 -a orca,ghost --panel ghost "
                   "--weights 1,2,3,4,5,6,7,8 --paths grid'; $run -o plain.h5 &&"
                   "for i in 0 1 2 3; do $run -o part$i.h5 --shard $i/4 || exit; done &&"
                   "steerspace merge -o merged.h5 part?.h5");
    cr_expect(ss_test_same_bytes("merged.h5", "plain.h5"));
}

Test(shards, that_are_missing_doubled_or_different_are_refused)
{
    static const char *const others[][2] = {{"--shard 1/2 --seed 2", "their seed"},
                                            {"--shard 1/3", "their number of shards"},
                                            {"--shard 1/2 --where 'agents > 0'", "their where"},
                                            {"--shard 1/2 --paths grid", "their paths"},
                                            {"--shard 1/2 -a orca", "their algorithms"},
                                            {"--shard 1/2 -c representative", "their categories"},
                                            {"--shard 0/2", "shard 0/2 is given twice"},
                                            {"", "b.h5 is not a shard"}};
    const char *run = "steerspace run -c single-agent -n 4 -a ghost --force";
    ss_test_run_ok("%s -o a.h5 --shard 0/2", run);
    for (size_t i = 0; i < SS_COUNT(others); i++) {
        ss_test_run_ok("%s -o b.h5 %s", run, others[i][0]);
        ss_test_refused(1, "steerspace merge -q -o all.h5 a.h5 b.h5", others[i][1]);
    }
    ss_test_refused(1, "steerspace merge -q -o all.h5 a.h5", "1 of the 2 shards is missing: 1");
    cr_expect_eq(ss_test_file_count(), 2);
}

Test(shards, the_slurm_example_makes_the_plain_study)
{
    ss_test_run_ok(
        "arguments='-c single-agent -n 9 -a ghost'; steerspace run -o plain.h5 $arguments &&"
        "for i in 0 1 1; do SLURM_ARRAY_TASK_ID=$i SLURM_ARRAY_TASK_COUNT=2 "
        "sh '" SS_SOURCE_DIR "/examples/slurm-array.sh' $arguments || exit; done &&"
        "steerspace merge -o study.h5 shards/*.h5");
    cr_expect(ss_test_same_bytes("study.h5", "plain.h5"));
}

/* Starts a run, and signals it once its journal has a block. A shell starts background jobs with
 * Ctrl-C ignored, so the watcher goes to the background instead. */
static int signal_run(const char *signal, const char *arguments)
{
    return ss_test_run("(while kill -0 $$ && ! find . -name .s.h5.resume -size +20k | grep -q .;"
                       "do sleep 0.01; done; kill -%s $$) >/dev/null 2>&1 &\n"
                       "exec env --default-signal=INT steerspace %s -o s.h5",
                       signal, arguments)
        .status;
}

Test(interrupted, a_killed_run_resumes_to_the_same_bytes)
{
#define SLOWER "run -q -j 1 " SCENARIOS " -a orca"
    ss_test_run_ok("steerspace " SLOWER " -o plain.h5");
    cr_assert_eq(signal_run("KILL", SLOWER), 128 + SIGKILL);
    cr_expect(!ss_test_exists("s.h5"));
    ss_test_refused(1, "steerspace " SLOWER " -o s.h5 --resume --seed 2", "had other settings");
    ss_test_run_ok("steerspace " SLOWER " -o s.h5 --resume");
    cr_expect(ss_test_same_bytes("s.h5", "plain.h5"));
    cr_expect_eq(ss_test_file_count(), 2);
    SS_EXPECT_CONTAINS(ss_test_run("steerspace " SLOWER " -o s.h5 --resume").err,
                       "complete already");
    ss_test_refused(1, "steerspace " SLOWER " -o s.h5 --resume --seed 2", "other settings");
}

Test(interrupted, a_torn_or_spoilt_block_is_made_again)
{
    ss_test_run_ok("steerspace " RUN " -o plain.h5");
    /* The limit, in units of 512 bytes, falls inside the fourth block. */
    ss_test_refused(1, "ulimit -f 1400; steerspace " RUN " -o s.h5 --resume", "File too large");
    ss_test_run_ok("cp .s.h5.resume .t.h5.resume &&"
                   "printf spoilt | dd of=.t.h5.resume bs=1 seek=250000 conv=notrunc");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace " RUN " -o s.h5 --resume").err, "3 of 6 blocks");
    SS_EXPECT_CONTAINS(ss_test_run("steerspace " RUN " -o t.h5 --resume").err, "1 of 6 blocks");
    cr_expect(ss_test_same_bytes("s.h5", "plain.h5") && ss_test_same_bytes("t.h5", "plain.h5"));
}

Test(interrupted, ctrl_c_leaves_no_litter)
{
    cr_expect_eq(signal_run("INT", "run -q -a ghost"), 128 + SIGINT);
    cr_expect_eq(ss_test_file_count(), 0);
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Test(interrupted, sigkill_at_any_point_leaves_the_study_as_it_was_or_complete)
{
    enum { POINTS = 16 };
    /* Many datasets and little to compute, so that a good share of the time goes to writing. */
    ss_test_run_ok("steerspace generate -o before.h5 -n 10 && cp before.h5 after.h5");
    double began = seconds_now();
    ss_test_run_ok("steerspace simulate after.h5 -a ghost");
    double whole = seconds_now() - began;
    for (int point = 1; point <= POINTS; point++) {
        ss_test_run("cp before.h5 s.h5; timeout --foreground -s KILL %.4f steerspace simulate s.h5 "
                    "-a ghost",
                    1.1 * whole * point / POINTS);
        cr_expect(ss_test_same_bytes("s.h5", "before.h5") ||
                  ss_test_same_bytes("s.h5", "after.h5"));
    }
    ss_test_run_ok("steerspace simulate s.h5 -a ghost --force");
    cr_expect(ss_test_same_bytes("s.h5", "after.h5"));
    cr_expect_eq(ss_test_file_count(), 3, "the next writer clears up after one that was killed");
}

Test(interrupted, a_full_disk_fails_with_the_cause_and_changes_nothing)
{
    if (ss_test_run("mkdir disk && unshare -rm mount -t tmpfs small disk").status != 0)
        cr_skip_test("no mount namespace can be made for a small disk");
    ss_test_run_ok("steerspace generate -o before.h5 -c representative -n 300");
    size_t size = 0;
    ss_test_read("before.h5", &size);
    /* The disk fills in the spool, early or late in the new file, or as that is closed. */
    for (size_t quarters = 0; quarters <= 4; quarters++) {
        ss_test_result result = ss_test_run(
            "unshare -rm sh -c 'mount -t tmpfs -o size=%zu small disk && cp before.h5 disk/s.h5 &&"
            "{ steerspace simulate -q disk/s.h5 -a ghost; echo $?;"
            "  steerspace " RUN " -o disk/new.h5; echo $?; cmp before.h5 disk/s.h5; ls -A disk; }'",
            size + size * quarters / 4);
        cr_expect_str_eq(result.out, "1\n1\ns.h5\n");
        cr_expect_str_eq(result.err,
                         "steerspace: error: cannot write disk/s.h5: No space left on device\n"
                         "steerspace: error: cannot write disk/new.h5: No space left on device\n");
    }
}

/* MPICH's launcher listens on every address, so it gets a network with loopback alone. */
static ss_test_result run_ranks(int ranks, const char *arguments)
{
    const char *isolate =
        "PATH=$PATH:/usr/sbin unshare -rn sh -c 'ip link set lo up && exec \"$@\"' sh";
    if (ss_test_run("test -x '" SS_BUILD_DIR "/steerspace-mpi' && command -v mpirun.mpich")
            .status != 0)
        cr_skip_test("steerspace-mpi is not built, or mpirun.mpich is missing");
    if (ss_test_run("%s true", isolate).status != 0)
        cr_skip_test("no network namespace with loopback alone can be made");
    /* MPI keeps memory that it never frees. */
    return ss_test_run(
        "ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 %s timeout 100 mpirun.mpich "
        "-launcher fork -hosts 127.0.0.1 -localhost 127.0.0.1 -n %d steerspace-mpi %s",
        isolate, ranks, arguments);
}

Test(mpi, ranks_make_the_bytes_of_the_plain_run)
{
    const char *table = ss_test_run_ok("steerspace " RUN " -o three.h5 && mv three.h5 plain.h5");
    ss_test_result three = run_ranks(3, RUN " -j 2 -o three.h5");
    cr_assert_eq(three.status, 0, "%s", three.err);
    cr_expect_str_eq(three.out, table);
    cr_expect(ss_test_same_bytes("three.h5", "plain.h5"));

    /* With this many the leader only writes, and some have no block. */
    ss_test_run("ulimit -f 600; steerspace " RUN " -o eight.h5 --resume");
    SS_EXPECT_CONTAINS(run_ranks(8, RUN " -o eight.h5 --resume").err, "1 of 6 blocks");
    cr_expect(ss_test_same_bytes("eight.h5", "plain.h5"));

    ss_test_run_ok("steerspace generate -o s.h5 " SCENARIOS " && steerspace complexity s.h5");
    cr_expect_eq(run_ranks(2, "simulate s.h5 -a ghost").status, 0);
    cr_expect_eq(run_ranks(2, "analyze s.h5 --panel ghost").status, 0);
    cr_expect(ss_test_same_bytes("s.h5", "plain.h5"));
}

Test(mpi, a_failure_on_any_rank_is_told_once_and_leaves_nothing)
{
    ss_test_result usage = run_ranks(2, "run -o s.h5 -a ocra");
    cr_expect_eq(usage.status, 2);
    cr_expect_str_eq(usage.err,
                     "steerspace-mpi: error: unknown algorithm 'ocra'; did you mean 'orca'?\n");
    /* The first block, which is rank 1's, fails. */
    ss_test_result unmet = run_ranks(3, "generate -q -o s.h5 " SCENARIOS " --where 'agents < 2'");
    cr_expect_eq(unmet.status, 1);
    SS_EXPECT_CONTAINS(unmet.err, "agents < 2");
    cr_expect_eq(ss_test_file_count(), 0);
}

Test(mpi, the_plain_program_and_the_library_do_not_link_it)
{
    const char *linked =
        ss_test_run_ok("cd '" SS_BUILD_DIR "' && ldd steerspace .libs/libsteerspace.so");
    SS_EXPECT_CONTAINS(linked, "libhdf5");
    cr_expect(!ss_test_contains(linked, "libmpi"));
}
