#include "bench/bench.h"

#include "gen/spec/category.h"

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
    return 0;
}
