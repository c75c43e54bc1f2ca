#include "bench/bench.h"

#include "core/base/array.h"
#include "gen/spec/category.h"
#include "sim/steering.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static struct {
    const char *name, *title;
    void (*run)(void);
} benchmarks[32];
static size_t benchmark_count;
static char scratch[] = SS_BUILD_DIR "/bench-XXXXXX";

void ss_bench_add(const char *name, const char *title, void (*run)(void))
{
    benchmarks[benchmark_count].name = name;
    benchmarks[benchmark_count].title = title;
    benchmarks[benchmark_count++].run = run;
}

static struct {
    char what[64];
    double figure, bound;
    bool is_upper;
} targets[64];
static size_t target_count;

static void note_target(const char *what, double figure, double bound, bool is_upper)
{
    if (target_count == SS_COUNT(targets))
        ss_bench_fail("there are too many targets");
    snprintf(targets[target_count].what, sizeof targets[0].what, "%s", what);
    targets[target_count].figure = figure;
    targets[target_count].bound = bound;
    targets[target_count++].is_upper = is_upper;
}

void ss_bench_at_least(const char *what, double figure, double least)
{
    note_target(what, figure, least, false);
}

void ss_bench_at_most(const char *what, double figure, double most)
{
    note_target(what, figure, most, true);
}

static void print_targets(void)
{
    if (target_count == 0)
        return;
    const ss_kernel *kernel = NULL;
    SS_BENCH_OK(ss_kernel_choose(&kernel, &err));
    printf("\n== targets, with %zu vector lanes and a full size of %d\n", kernel->lanes,
           ss_bench_full_size());
    for (size_t i = 0; i < target_count; i++) {
        double figure = targets[i].figure, bound = targets[i].bound;
        bool is_met = targets[i].is_upper ? figure <= bound : figure >= bound;
        printf("%-56s %7.2f  %-8s %-5g %s\n", targets[i].what, figure,
               targets[i].is_upper ? "at most" : "at least", bound, is_met ? "met" : "missed");
    }
}

int ss_bench_full_size(void)
{
    const char *given = getenv("STEERSPACE_BENCH_SCENARIOS");
    char *end = NULL;
    long count = given ? strtol(given, &end, 10) : 10000;
    if (count < 100 || count > 100000 || (end && *end))
        ss_bench_fail("STEERSPACE_BENCH_SCENARIOS must be a whole number from 100 to 100000");
    return (int)count;
}

void ss_bench_fail(const char *message)
{
    fprintf(stderr, "bench: %s\n", message);
    exit(1);
}

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double ss_bench_cpu(void)
{
    return seconds_on(CLOCK_PROCESS_CPUTIME_ID);
}

ss_bench_cost ss_bench_least(ss_bench_cost a, ss_bench_cost b)
{
    return (ss_bench_cost){ss_min(a.cpu, b.cpu), ss_min(a.wall, b.wall),
                           ss_min(a.memory, b.memory)};
}

/* A child's peak memory starts from its parent's. So the shell starts a new, small copy of this
 * program, which runs the command and measures it. */
static int measure(char **command)
{
    double start = seconds_on(CLOCK_MONOTONIC);
    pid_t child = fork();
    if (child == 0) {
        if (freopen("output", "w", stdout) && freopen("messages", "w", stderr))
            execv(command[0], command);
        _exit(1);
    }
    int status = 0;
    struct rusage used;
    if (child < 0 || wait4(child, &status, 0, &used) < 0 || status != 0)
        return 1;
    ss_bench_cost cost = {(double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
                              1e-6 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec),
                          seconds_on(CLOCK_MONOTONIC) - start, (double)used.ru_maxrss / 1024};
    return fwrite(&cost, sizeof cost, 1, stdout) != 1;
}

ss_bench_cost ss_bench_program(const char *format, ...)
{
    char arguments[2048], command[4096];
    va_list args;
    va_start(args, format);
    vsnprintf(arguments, sizeof arguments, format, args);
    va_end(args);
    snprintf(command, sizeof command, "../bench/run --measure ../steerspace %s || cat messages >&2",
             arguments);
    FILE *report = popen(command, "r");
    ss_bench_cost cost;
    if (!report || fread(&cost, sizeof cost, 1, report) != 1 || pclose(report) != 0)
        ss_bench_fail(command);
    return cost;
}

ss_scenario_list ss_bench_generate(const char *category, size_t count)
{
    ss_category *spec = NULL;
    ss_scenario_list list = {0};
    SS_BENCH_OK(ss_category_builtin(category, &spec, &err));
    for (int64_t index = 0; list.count < count; index++) {
        ss_scenario *made = NULL;
        SS_BENCH_OK(ss_category_generate(spec, 1, index, &made, &err));
        SS_BENCH_OK(ss_scenario_list_add(&list, made, &err));
    }
    ss_category_free(spec);
    return list;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void run(size_t benchmark)
{
    printf("\n== %s: %s\n", benchmarks[benchmark].name, benchmarks[benchmark].title);
    benchmarks[benchmark].run();
}

int main(int argc, char **argv)
{
    if (argc > 2 && strcmp(argv[1], "--measure") == 0)
        return measure(&argv[2]);
    if (!mkdtemp(scratch) || atexit(remove_scratch) != 0 || chdir(scratch) != 0)
        ss_bench_fail("cannot make a scratch folder");
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (size_t i = 0; argc == 1 && i < benchmark_count; i++)
        run(i);
    for (int argument = 1; argument < argc; argument++) {
        size_t i = 0;
        while (i < benchmark_count && strcmp(argv[argument], benchmarks[i].name) != 0)
            i++;
        if (i == benchmark_count) {
            for (i = 0; i < benchmark_count; i++)
                fprintf(stderr, "%-12s %s\n", benchmarks[i].name, benchmarks[i].title);
            ss_bench_fail("name benchmarks from this list");
        }
        run(i);
    }
    print_targets();
    return 0;
}
