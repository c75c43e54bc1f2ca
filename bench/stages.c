/* The cost of each stage and algorithm, and how it grows. */
#include "bench/bench.h"
#include "core/base/array.h"
#include "gen/spec/category.h"
#include "sim/simulate.h"

#include <stdio.h>

enum { REPEATS = 3 };

static void print_cost(const char *what, ss_bench_cost cost)
{
    printf("%-34s %7.2f s CPU %7.2f s wall %6.0f MiB\n", what, cost.cpu, cost.wall, cost.memory);
}

SS_BENCH(stages, 10, "12 categories of 2,000 scenarios, one thread")
{
    print_cost("generate", ss_bench_program("generate -o s.h5 -n 2000 -j 1 --force"));
    print_cost("complexity", ss_bench_program("complexity s.h5 -j 1"));
    static const char *const commands[] = {"simulate -a orca", "simulate -a ppr",
                                           "simulate -a egocentric", "simulate -a reactive",
                                           "analyze"};
    for (size_t i = 0; i < SS_COUNT(commands); i++)
        print_cost(commands[i], ss_bench_program("%s s.h5 -j 1", commands[i]));
    print_cost("extract", ss_bench_program("extract s.h5 -o e.h5 --force"));
}

SS_BENCH(algorithms, 11, "CPU ns for each agent step, scoring included")
{
    enum { COUNT = 500 };
    ss_algorithm_list algorithms = {0};
    printf("%-28s", "");
    for (size_t i = 0; i < ss_method_count(); i++) {
        SS_BENCH_OK(ss_algorithms_parse(ss_method_at(i)->name, &algorithms, &err));
        printf("%13s", ss_method_at(i)->name);
    }
    size_t categories = 0;
    const char *const *names = ss_category_builtin_names(&categories);
    for (size_t category = 0; category < categories; category++) {
        ss_scenario_list list = ss_bench_generate(names[category], COUNT);
        printf("\n%-28s", names[category]);
        for (size_t i = 0; i < algorithms.count; i++) {
            ss_outcome outcomes[COUNT];
            double start = ss_bench_cpu(), steps = 0;
            SS_BENCH_OK(
                ss_simulate_batch(list.items, COUNT, algorithms.items[i], 1, NULL, outcomes, &err));
            for (size_t k = 0; k < COUNT; k++)
                steps += (double)outcomes[k].agent_steps;
            printf("%13.0f", 1e9 * (ss_bench_cpu() - start) / steps);
        }
        ss_scenario_list_free(&list);
    }
    printf("\n");
    ss_algorithms_free(&algorithms);
}

SS_BENCH(threads, 30, "run, 12 categories at half the full size")
{
    ss_bench_cost costs[2] = {SS_BENCH_NO_COST, SS_BENCH_NO_COST};
    for (int repeat = 0; repeat < 2 * REPEATS; repeat++)
        costs[repeat % 2] = ss_bench_least(
            costs[repeat % 2], ss_bench_program("run -o s.h5 -n %d -j %d --force",
                                                ss_bench_full_size() / 2, repeat % 2 + 1));
    print_cost("one thread", costs[0]);
    print_cost("two threads", costs[1]);
    ss_bench_at_least("speed of two threads, over one", costs[0].wall / costs[1].wall, 1.85);
}

/* Runs a study of a tenth of this size, and then of the whole. Returns the cost of the whole. */
static ss_bench_cost grow_tenfold(const char *what, const char *options, int count)
{
    ss_bench_cost costs[2];
    char label[64];
    for (int i = 0; i < 2; i++) {
        int size = i == 0 ? count / 10 : count;
        costs[i] = ss_bench_program("run -o s.h5 %s -n %d -j 2 --force", options, size);
        snprintf(label, sizeof label, "%d of %s", size, what);
        print_cost(label, costs[i]);
    }
    snprintf(label, sizeof label, "time for ten times the scenarios of %s", what);
    ss_bench_at_most(label, costs[1].cpu / costs[0].cpu, 11);
    ss_bench_at_most("  peak MiB", costs[1].memory, 256);
    return costs[1];
}

SS_BENCH(size, 31, "run, two threads")
{
    ss_bench_cost study = grow_tenfold("each category", "", ss_bench_full_size());
    ss_bench_cost report = ss_bench_program("report s.h5 -o report -j 2 --force");
    print_cost("its report", report);
    printf("the report takes %.2f of the study's time\n", report.wall / study.wall);
    grow_tenfold("crossing-groups", "-c crossing-groups", 10 * ss_bench_full_size());
}

/* One agent to 4 m^2, on a lattice; each walks 15 m, in a direction of its own. */
static void write_crowd(const char *path, int agents)
{
    const double golden_angle = 2.399963229728653;
    FILE *file = fopen(path, "w");
    if (!file)
        ss_bench_fail(path);
    int side = (int)ceil(sqrt(agents));
    for (int i = 0; i < agents; i++) {
        int x = 2 * (i % side), y = 2 * (i / side);
        fprintf(file, "%s{\"start\": [%d, %d], \"goal\": [%f, %f]}", i ? ",\n" : "{\"agents\": [",
                x, y, x + 15 * cos(golden_angle * i * i), y + 15 * sin(golden_angle * i * i));
    }
    fprintf(file, "]}\n");
    fclose(file);
}

SS_BENCH(crowd, 32, "one crowd, rated and simulated by four algorithms")
{
    double cpu[2];
    for (int large = 0; large < 2; large++) {
        int agents = large ? 10000 : 1000;
        write_crowd("crowd.json", agents);
        ss_bench_program("import -o s.h5 crowd.json --force");
        ss_bench_cost rating = ss_bench_program("complexity s.h5 -j 1");
        ss_bench_cost simulating = ss_bench_program("simulate s.h5 -j 1");
        printf("%d agents\n", agents);
        print_cost("  complexity", rating);
        print_cost("  simulate", simulating);
        print_cost("  simulate, two threads", ss_bench_program("simulate s.h5 -j 2 --force"));
        cpu[large] = rating.cpu + simulating.cpu;
    }
    printf("ten times the agents: %.1f times the CPU time\n", cpu[1] / cpu[0]);
}
