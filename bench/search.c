/* How many hard scenarios a search finds, beside random sampling with the same budget.
 * STEERSPACE_CATEGORY names one category, or "all", which takes minutes. */
#include "analyze/sets/sets.h"
#include "bench/bench.h"
#include "gen/search/likeness.h"
#include "sim/simulate.h"
#include "study/search/search_rounds.h"
#include "study/stored/panel.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BUDGET = 10000, KEEP = 1000 };

/* The highest quality among the worst 100. */
static double threshold_of(const ss_scenario_list *sample, const ss_algorithm *algorithm)
{
    static ss_outcome outcomes[BUDGET];
    static double quality[BUDGET];
    for (size_t first = 0; first < BUDGET; first += SS_SEARCH_BATCH)
        SS_BENCH_OK(ss_simulate_batch(sample->items + first, SS_SEARCH_BATCH, algorithm, 1, NULL,
                                      outcomes + first, &err));
    for (size_t i = 0; i < BUDGET; i++)
        quality[i] = outcomes[i].quality;
    ss_sets sets;
    SS_BENCH_OK(ss_sets_cut(quality, BUDGET, &sets, &err));
    double threshold = sets.threshold[SS_SET_FAILURE];
    ss_sets_free(&sets);
    return threshold;
}

static void print_found(const ss_pool *pool, double threshold)
{
    size_t distinct = 0, lineages = 0;
    for (size_t i = 0; i < pool->count; i++) {
        const ss_candidate *found = &pool->members[i];
        bool counts = found->outcomes->quality <= threshold;
        for (size_t j = 0; j < i && counts; j++)
            counts = !ss_scenarios_alike(found->scenario, pool->members[j].scenario);
        distinct += counts;
        lineages += counts && found->lineage_rank == 0;
    }
    printf("%10.3f %9zu %9zu", threshold, distinct, lineages);
}

static void measure(const char *name, const ss_algorithm_list *panel)
{
    ss_category *category = NULL;
    SS_BENCH_OK(ss_category_builtin(name, &category, &err));
    double start = ss_bench_cpu();
    ss_scenario_list sample = ss_bench_generate(name, BUDGET);
    double generating = ss_bench_cpu() - start;
    for (size_t i = 0; i < panel->count; i++) {
        start = ss_bench_cpu();
        double threshold = threshold_of(&sample, panel->items[i]), middle = ss_bench_cpu();
        const ss_search_rounds_plan plan = {category, &panel->items[i], 1, 1, 1, BUDGET, KEEP};
        ss_search_rounds search;
        SS_BENCH_OK(ss_search_rounds_run(&plan, 1, NULL, &search, &err));
        double ratio = (ss_bench_cpu() - middle) / (generating + middle - start);
        printf("%-28s %-11s", name, ss_algorithm_name(panel->items[i]));
        print_found(&search.pool, threshold);
        printf(" %9.1f\n", ratio);
        fflush(stdout);
        ss_search_rounds_free(&search);
    }
    ss_scenario_list_free(&sample);
    ss_category_free(category);
}

SS_BENCH(search, 50, "scenarios as hard as the worst 100 of 10,000 random ones, for 10,000 runs")
{
    const char *asked = getenv("STEERSPACE_CATEGORY");
    ss_algorithm_list panel = {0};
    SS_BENCH_OK(ss_algorithms_parse(SS_DEFAULT_PANEL, &panel, &err));
    printf("%-28s %-11s%10s %9s %9s %9s\n", "category", "algorithm", "threshold", "distinct",
           "lineages", "CPU ratio");
    size_t count = 0;
    const char *const *names = ss_category_builtin_names(&count);
    if (asked && strcmp(asked, "all") == 0)
        for (size_t i = 0; i < count; i++)
            measure(names[i], &panel);
    else
        measure(asked ? asked : "representative", &panel);
    ss_algorithms_free(&panel);
}
