/* The library leaves the process that calls it as it was, and stays within what it was given. */
#include "core/base/threads.h"
#include "tests/support/outside_support.h"

#include <steerspace/steerspace.h>

#include <dirent.h>
#include <errno.h>
#include <gsl/gsl_errno.h>
#include <hdf5.h>
#include <limits.h>
#include <locale.h>
#include <omp.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static ss_status run_study(const char *name, int threads, const ss_observer *observer)
{
    ss_study_options options = ss_study_defaults();
    options.categories = "representative,single-agent";
    options.algorithms = "ghost";
    options.count = 40;
    options.threads = threads;
    return ss_run(ss_test_path(name), &options, observer, NULL, NULL);
}

static void on_gsl_error(const char *reason, const char *file, int line, int code)
{
    (void)reason, (void)file, (void)line, (void)code;
}

static herr_t count_hdf5_error(hid_t stack, void *count)
{
    (void)stack;
    ++*(int *)count;
    return 0;
}

Test(host, handlers_settings_and_errors_are_the_hosts_again)
{
    enum { SIGNALS = 32 };
    struct sigaction before[SIGNALS] = {0}, after = {0};
    for (int number = 1; number < SIGNALS; number++)
        sigaction(number, NULL, &before[number]);
    gsl_set_error_handler(on_gsl_error);
    omp_set_num_threads(7);
    const char *locale = ss_test_format("%s", setlocale(LC_ALL, "C.UTF-8"));
    int failures = 0;
    H5Eset_auto2(H5E_DEFAULT, count_hdf5_error, &failures);
    H5PLset_loading_state(H5PL_FILTER_PLUGIN);
    H5Fopen(ss_test_path("none.h5"), H5F_ACC_RDONLY, H5P_DEFAULT);
    ssize_t errors = H5Eget_num(H5E_DEFAULT);

    cr_assert_eq(run_study("s.h5", 2, NULL), SS_OK);
    ss_test_run_ok("head -c 3000 s.h5 >short.h5");
    cr_expect_eq(ss_rate(ss_test_path("short.h5"), NULL, NULL, NULL, NULL), SS_EINPUT);

    cr_expect(errors > 0 && H5Eget_num(H5E_DEFAULT) == errors && failures == 1);
    H5Fopen(ss_test_path("none.h5"), H5F_ACC_RDONLY, H5P_DEFAULT);
    unsigned plugins = 0;
    H5PLget_loading_state(&plugins);
    cr_expect(failures == 2 && plugins == H5PL_FILTER_PLUGIN);
    cr_expect_eq(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
    cr_expect(gsl_set_error_handler(NULL) == on_gsl_error);
    cr_expect_eq(omp_get_max_threads(), 7);
    cr_expect(uselocale((locale_t)0) == LC_GLOBAL_LOCALE);
    cr_expect_str_eq(setlocale(LC_ALL, NULL), locale);
    for (int number = 1; number < SIGNALS; number++)
        cr_expect(sigaction(number, NULL, &after) != 0 ||
                  after.sa_handler == before[number].sa_handler);
    H5close(); /* a host may also shut HDF5 down between calls */
    cr_expect_eq(ss_rate(ss_test_path("s.h5"), NULL, NULL, NULL, NULL), SS_OK);
}

static int wait_for(pid_t child)
{
    int status = -1;
    waitpid(child, &status, 0);
    return status;
}

Test(host, a_file_that_the_host_leaves_open_is_still_flushed_at_exit)
{
    const char *left_open = ss_test_path("mine.h5");
    ss_test_write("host.py",
                  ss_test_format("import ctypes as c\n"
                                 "library = c.CDLL('%s/.libs/libsteerspace.so')\n"
                                 "assert library.ss_rate(b's.h5', None, None, None, None) == 0\n"
                                 "library.H5Fcreate.restype = c.c_int64\n"
                                 "zero = c.c_int64(0)\n"
                                 "file = c.c_int64(library.H5Fcreate(b'mine.h5', 2, zero, zero))\n"
                                 "library.H5Gcreate2(file, b'kept', zero, zero, zero)\n",
                                 SS_BUILD_DIR));
    cr_assert_eq(run_study("s.h5", 1, NULL), SS_OK);
    cr_assert_eq(ss_test_run_python("host.py").status, 0);
    hid_t file = H5Fopen(left_open, H5F_ACC_RDONLY, H5P_DEFAULT);
    cr_expect(file >= 0 && H5Lexists(file, "kept", H5P_DEFAULT) > 0);
    H5Fclose(file);
}

static void expect_the_same_study_after_a_fork(void)
{
    ss_test_path("child.h5"); /* makes the scratch folder */
    pid_t child = fork();
    if (child == 0) {
        alarm(30);
        _exit((int)run_study("child.h5", 2, NULL));
    }
    cr_assert_eq(wait_for(child), 0);
    cr_assert_eq(run_study("parent.h5", 2, NULL), SS_OK);
    cr_expect(ss_test_same_bytes("child.h5", "parent.h5"));
}

Test(host, a_child_works_after_the_library_has_used_threads)
{
    cr_assert_eq(run_study("first.h5", 2, NULL), SS_OK);
    expect_the_same_study_after_a_fork();
}

Test(host, a_child_works_after_the_host_has_used_threads)
{
    int team = 0;
#pragma omp parallel num_threads(2) reduction(+ : team)
    team++;
    cr_assert_eq(team, 2);
    expect_the_same_study_after_a_fork();
}

/* The map is large enough for its paths to be planned on several threads. */
Test(host, python_steps_a_large_map_in_a_child_wherever_it_loads_the_library)
{
    ss_test_write(
        "forks.py",
        "import ctypes, json, os, signal\n"
        "json.dump({'agents': [{'start': [-3, 3 * i], 'goal': [-9, 3 * i]} for i in range(200)],\n"
        "           'obstacles': [{'box': [3 * i, 0, 3 * i + 1, 1]} for i in range(600)]},\n"
        "          open('large.json', 'w'))\n"
        "def step():\n"
        "    import steerspace\n"
        "    for batch in steerspace.Stepper('large.json'):\n"
        "        batch.step(batch.velocity)\n"
        "        return\n"
        "def in_child():\n"
        "    if (child := os.fork()) == 0:\n"
        "        signal.alarm(30)\n"
        "        step()\n"
        "        os._exit(0)\n"
        "    assert os.waitpid(child, 0)[1] == 0\n"
        "idle = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(lambda _: None)\n"
        "ctypes.CDLL('libgomp.so.1').GOMP_parallel(idle, None, 2, 0)\n"
        "in_child()\n"
        "step()\n"
        "in_child()\n");
    ss_test_result result = ss_test_run_python("forks.py");
    cr_expect_eq(result.status, 0, "%s", result.err);
}

static int count_threads(void)
{
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    if (!tasks)
        cr_skip_test("threads cannot be counted without /proc");
    for (struct dirent *entry; tasks && (entry = readdir(tasks));)
        count += entry->d_name[0] != '.';
    if (tasks)
        closedir(tasks);
    return count;
}

/* OpenMP keeps its workers, so counting afterwards finds them. */
Test(host, threads_never_outnumber_the_processors)
{
    int before = count_threads();
    cr_assert_eq(run_study("one.h5", 1, NULL), SS_OK);
    cr_expect_eq(count_threads(), before);
    omp_set_num_threads(999);
    cr_assert_eq(run_study("default.h5", 0, NULL), SS_OK);
    cr_assert_eq(run_study("many.h5", INT_MAX, NULL), SS_OK);
    cr_expect_lt(count_threads() - before, omp_get_num_procs());
}

Test(host, ranks_divide_the_processors_that_they_may_use)
{
    if (ss_test_run("command -v steerspace-mpi && command -v mpiexec").status != 0)
        cr_skip_test("steerspace-mpi is not built");
    /* It makes the machine seem larger than the cpuset, and tells of each team of several threads.
     */
    ss_test_build_plugin(
        ss_test_write("large.c",
                      "#define _GNU_SOURCE\n#include <dlfcn.h>\n#include <stdio.h>\n"
                      "#include <unistd.h>\n"
                      "long sysconf(int name) { return name == _SC_NPROCESSORS_ONLN ? 4096 :\n"
                      "    ((long (*)(int))dlsym(RTLD_NEXT, \"sysconf\"))(name); }\n"
                      "void omp_set_num_threads(int count) { printf(\"threads %d\\n\", count);\n"
                      "    ((void (*)(int))dlsym(RTLD_NEXT, \"omp_set_num_threads\"))(count); }\n"),
        "large");
    const char *out = ss_test_run_ok(
        "unset OMP_NUM_THREADS; mpiexec -n 2 env LD_PRELOAD=./large.so "
        "ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0 steerspace-mpi generate -o s.h5 -n 2 "
        "-c single-agent -q | sed -n 's/^threads //p' | sort -n | tail -n 1");
    long threads = strtol(out, NULL, 10);
    cr_expect(threads == 1 || (threads > 1 && 2 * threads <= omp_get_num_procs()), "%s", out);
}

Test(host, the_lowest_quota_of_a_cgroup_and_its_ancestors_counts)
{
    ss_test_run_ok("mkdir -p 1/proc/self 1/sys/fs/cgroup/cpu 2/proc/self 2/sys/fs/cgroup/a/b && "
                   "printf '5:cpuset:/\\n4:cpuacct,cpu:/docker/x\\n' >1/proc/self/cgroup && "
                   "echo 400000 >1/sys/fs/cgroup/cpu/cpu.cfs_quota_us && "
                   "echo 100000 >1/sys/fs/cgroup/cpu/cpu.cfs_period_us && "
                   "echo 0::/a/b >2/proc/self/cgroup && "
                   "echo 250000 100000 >2/sys/fs/cgroup/a/cpu.max && "
                   "echo max 100000 >2/sys/fs/cgroup/a/b/cpu.max");
    cr_expect_eq(ss_cpu_quota(ss_test_path("1")), 4);
    cr_expect_eq(ss_cpu_quota(ss_test_path("2")), 3);
    ss_test_write("1/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    cr_expect_eq(ss_cpu_quota(ss_test_path("1")), INT_MAX);
    cr_expect_eq(ss_cpu_quota(ss_test_path("none")), INT_MAX);
}

Test(host, a_file_system_without_locks_loses_nothing)
{
    const char *stages =
        "s() { env $with steerspace \"$@\" -q; }; s run -o $1.h5 -n 9 -a ghost "
        "-c single-agent && s complexity $1.h5 && s analyze $1.h5 --panel ghost && "
        "s extract $1.h5 -o $1-extract.h5 && s verify $1-extract.h5";
    ss_test_write("stages.sh", stages);
    ss_test_run_ok("with= sh stages.sh locked");
    ss_test_build_plugin(ss_test_write("fail.c",
                                       "#include <errno.h>\n#include <stdlib.h>\n"
                                       "int flock(int descriptor, int operation)\n"
                                       "{ errno = atoi(getenv(\"CAUSE\")); return -1; }\n"),
                         "fail");
    static const int causes[] = {ENOLCK, EOPNOTSUPP, 524, ENOSYS};
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++) {
        ss_test_run_ok("CAUSE=%d ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 "
                       "with=LD_PRELOAD=./fail.so sh stages.sh %zu",
                       causes[i], i);
        cr_expect(ss_test_same_bytes("locked.h5", ss_test_format("%zu.h5", i)));
    }
}
