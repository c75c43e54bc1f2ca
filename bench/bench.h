/* What the benchmarks share. They run in a scratch folder, and any failure ends the program. */
#ifndef SS_BENCH_BENCH_H
#define SS_BENCH_BENCH_H

#include "core/scenario/scenario.h"

/** Defines a benchmark; they run in rising `order`. */
#define SS_BENCH(name, order, title)                                                               \
    static void bench_##name(void);                                                                \
    __attribute__((constructor(1000 + (order)))) static void add_##name(void)                      \
    {                                                                                              \
        ss_bench_add(#name, title, bench_##name);                                                  \
    }                                                                                              \
    static void bench_##name(void)

void ss_bench_add(const char *name, const char *title, void (*run)(void));

/** Makes a library call, which may use `&err`. */
#define SS_BENCH_OK(call)                                                                          \
    do {                                                                                           \
        ss_error err = {""};                                                                       \
        if ((call) != SS_OK)                                                                       \
            ss_bench_fail(err.message);                                                            \
    } while (0)

_Noreturn void ss_bench_fail(const char *message);

typedef struct ss_bench_cost {
    double cpu, wall; /* s */
    double memory;    /* MiB at the peak */
} ss_bench_cost;

/** Runs the built program with these arguments, which the shell splits, and hides its output. */
ss_bench_cost ss_bench_program(const char *format, ...) SS_PRINTF(1, 2);

/** The least of each figure over several runs: other processes can only increase them. */
ss_bench_cost ss_bench_least(ss_bench_cost a, ss_bench_cost b);
#define SS_BENCH_NO_COST ((ss_bench_cost){INFINITY, INFINITY, INFINITY})

/** Notes a figure and the bound that it should keep. All are listed when the run ends. */
void ss_bench_at_least(const char *what, double figure, double least);
void ss_bench_at_most(const char *what, double figure, double most);

/** Scenarios to a category in a full-size study: 10,000, or STEERSPACE_BENCH_SCENARIOS. */
int ss_bench_full_size(void);

/** Seconds of CPU time that this process has used. */
double ss_bench_cpu(void);

/** The first scenarios of a built-in category, for seed 1. */
ss_scenario_list ss_bench_generate(const char *category, size_t count);

#endif
