/* The simulator's speed against that of the RVO2 and HRVO libraries, on the same scenarios. */
#include "bench/bench.h"
#include "bench/peer_run.h"
#include "core/base/array.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* In these every shortest path is straight, so a peer needs no planner. */
static const char *const STRAIGHT[] = {"agent-interactions", "oncoming-groups", "crossing-groups",
                                       "group-confusion", "narrow-passages"};
#define STRAIGHT_LIST                                                                              \
    "agent-interactions,oncoming-groups,crossing-groups,group-confusion,narrow-passages"

enum { OPEN = 4 }; /* this many of them come first and have no obstacles */
enum { REPEATS = 3, MOST_METHODS = 32 };

/** Sums over runs. */
typedef struct effort {
    double cpu; /* s */
    double agent_steps, quality;
} effort;

static double ns_a_step(effort spent)
{
    return 1e9 * spent.cpu / spent.agent_steps;
}

static void add_outcome(effort *spent, ss_outcome outcome)
{
    spent->agent_steps += (double)outcome.agent_steps;
    spent->quality += outcome.quality;
}

static void run_peer(ss_peer_library library, const ss_scenario_list *list, bool scoring,
                     effort *spent)
{
    spent->cpu -= ss_bench_cpu();
    for (size_t i = 0; i < list->count; i++)
        add_outcome(spent, ss_peer_run(library, list->items[i], scoring));
    spent->cpu += ss_bench_cpu();
}

static void run_ours(const char *name, const ss_scenario_list *list, effort *spent)
{
    ss_algorithm_list algorithm = {0};
    SS_BENCH_OK(ss_algorithms_parse(name, &algorithm, &err));
    ss_outcome *outcomes = calloc(list->count + 1, sizeof *outcomes);
    if (!outcomes)
        ss_bench_fail("out of memory");
    spent->cpu -= ss_bench_cpu();
    SS_BENCH_OK(
        ss_simulate_batch(list->items, list->count, algorithm.items[0], 1, NULL, outcomes, &err));
    spent->cpu += ss_bench_cpu();
    for (size_t i = 0; i < list->count; i++)
        add_outcome(spent, outcomes[i]);
    free(outcomes);
    ss_algorithms_free(&algorithm);
}

static void compare_categories(size_t count)
{
    printf("%-20s %8s %8s %8s %12s %8s\n", "ns an agent step", "orca", "RVO2", "ratio",
           "quality: orca", "RVO2");
    for (size_t i = 0; i < SS_COUNT(STRAIGHT); i++) {
        ss_scenario_list list = ss_bench_generate(STRAIGHT[i], count);
        effort ours = {0}, its = {0}, scored = {0};
        run_ours("orca", &list, &ours);
        run_peer(SS_PEER_RVO2, &list, false, &its);
        run_peer(SS_PEER_RVO2, &list, true, &scored);
        printf("%-20s %8.0f %8.0f %8.1f %12.3f %8.3f\n", STRAIGHT[i], ns_a_step(ours),
               ns_a_step(its), ns_a_step(its) / ns_a_step(ours), ours.quality / (double)count,
               scored.quality / (double)count);
        ss_scenario_list_free(&list);
    }
}

SS_BENCH(rvo2, 20, "orca and a whole study against RVO2, one thread")
{
    if (ss_peer_is_missing(SS_PEER_RVO2))
        return;
    int count = ss_bench_full_size();
    compare_categories((size_t)count / 10);

    double peer = INFINITY;
    ss_bench_cost simulating = SS_BENCH_NO_COST, running = SS_BENCH_NO_COST;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        effort its = {0};
        for (size_t i = 0; i < SS_COUNT(STRAIGHT); i++) {
            ss_scenario_list list = ss_bench_generate(STRAIGHT[i], (size_t)count);
            run_peer(SS_PEER_RVO2, &list, false, &its);
            ss_scenario_list_free(&list);
        }
        peer = ss_min(peer, its.cpu);
        ss_bench_program("generate -o s.h5 -c " STRAIGHT_LIST " -n %d -j 1 --force", count);
        simulating = ss_bench_least(simulating, ss_bench_program("simulate s.h5 -a orca -j 1"));
        running = ss_bench_least(
            running,
            ss_bench_program("run -o s.h5 -c " STRAIGHT_LIST " -n %d -j 1 --force", count));
    }
    printf(
        "CPU seconds for %d scenarios of each: RVO2 alone %.2f, simulate -a orca %.2f, run %.2f\n",
        count, peer, simulating.cpu, running.cpu);
    ss_bench_at_least("speed of the whole simulate -a orca, over RVO2's", peer / simulating.cpu, 7);
    ss_bench_at_most("time of the whole run, over RVO2's", running.cpu / peer, 1.1);
}

/* footstep searches a tree for each step, and ghost does not steer. */
static bool is_compared(const char *method)
{
    return strcmp(method, "footstep") != 0 && strcmp(method, "ghost") != 0;
}

SS_BENCH(planners, 21, "each algorithm's agent step against RVO2's, on the same five categories")
{
    if (ss_peer_is_missing(SS_PEER_RVO2))
        return;
    effort its = {0}, ours[MOST_METHODS] = {{0}};
    size_t methods = ss_method_count() < MOST_METHODS ? ss_method_count() : MOST_METHODS;
    for (size_t i = 0; i < SS_COUNT(STRAIGHT); i++) {
        ss_scenario_list list = ss_bench_generate(STRAIGHT[i], (size_t)ss_bench_full_size() / 10);
        run_peer(SS_PEER_RVO2, &list, false, &its);
        for (size_t k = 0; k < methods; k++)
            if (is_compared(ss_method_at(k)->name))
                run_ours(ss_method_at(k)->name, &list, &ours[k]);
        ss_scenario_list_free(&list);
    }
    printf("%-14s %5.0f ns\n", "RVO2", ns_a_step(its));
    for (size_t k = 0; k < methods; k++) {
        const char *name = ss_method_at(k)->name;
        if (!is_compared(name))
            continue;
        char label[64];
        printf("%-14s %5.0f ns\n", name, ns_a_step(ours[k]));
        snprintf(label, sizeof label, "speed of a step of %s, over RVO2's", name);
        ss_bench_at_least(label, ns_a_step(its) / ns_a_step(ours[k]), 2);
    }
}

SS_BENCH(hrvo, 22, "hrvo against the HRVO library, on the four categories with no obstacles")
{
    if (ss_peer_is_missing(SS_PEER_HRVO))
        return;
    effort its = {0}, ours = {0};
    for (size_t i = 0; i < OPEN; i++) {
        ss_scenario_list list = ss_bench_generate(STRAIGHT[i], (size_t)ss_bench_full_size() / 25);
        run_peer(SS_PEER_HRVO, &list, false, &its);
        run_ours("hrvo", &list, &ours);
        ss_scenario_list_free(&list);
    }
    printf("hrvo %.0f ns an agent step, and the library %.0f ns, in %.2f times as many steps\n",
           ns_a_step(ours), ns_a_step(its), its.agent_steps / ours.agent_steps);
    ss_bench_at_least("speed of a step of hrvo, over the HRVO library's",
                      ns_a_step(its) / ns_a_step(ours), 4);
}
