/* SteerPlex's validation: do its three algorithms do worse, and cost more, in more complex
 * clusters? */
#include "analyze/stats/kmeans.h"
#include "bench/bench.h"
#include "complexity/steerplex/weights.h"
#include "sim/simulate.h"

#include <stdio.h>

enum { COUNT = 10000, ALGORITHMS = 3, TIMED = 256 };

static double features[COUNT][SS_FEATURE_COUNT], scores[COUNT];
static ss_outcome outcomes[ALGORITHMS][COUNT];
static uint8_t clusters[COUNT];

/* A small cluster is repeated, because empty vector lanes would make it seem slow. */
static double microseconds_a_frame(ss_scenario *const *members, size_t count,
                                   const ss_algorithm *algorithm)
{
    ss_scenario *sample[TIMED];
    ss_outcome timed[TIMED];
    for (size_t i = 0; i < TIMED; i++)
        sample[i] = members[i % count];
    double start = ss_bench_cpu(), frames = 0;
    SS_BENCH_OK(ss_simulate_batch(sample, TIMED, algorithm, 1, NULL, timed, &err));
    for (size_t i = 0; i < TIMED; i++)
        frames += (double)timed[i].agent_steps / (double)sample[i]->agent_count;
    return 1e6 * (ss_bench_cpu() - start) / frames;
}

static void print_cluster(const ss_scenario_list *list, const ss_algorithm_list *algorithms,
                          size_t k, size_t cluster)
{
    static ss_scenario *members[COUNT];
    double complexity = 0, sums[ALGORITHMS][3] = {{0}};
    size_t count = 0;
    for (size_t i = 0; i < COUNT; i++) {
        if (clusters[i] != cluster)
            continue;
        members[count++] = list->items[i];
        complexity += scores[i];
        for (size_t a = 0; a < ALGORITHMS; a++) {
            sums[a][0] += outcomes[a][i].quality;
            sums[a][1] += outcomes[a][i].path_ratio;
            sums[a][2] += outcomes[a][i].solved;
        }
    }
    if (count == 0)
        return;
    double size = (double)count;
    printf("%zu %5zu %6.0f", k, count, complexity / size);
    for (size_t a = 0; a < ALGORITHMS; a++)
        printf(" | %.3f %.3f %.3f %5.2f", sums[a][0] / size, sums[a][1] / size, sums[a][2] / size,
               microseconds_a_frame(members, count, algorithms->items[a]));
    printf("\n");
}

SS_BENCH(steerplex, 40, "complexity clusters of 10,000 representative scenarios")
{
    ss_scenario_list list = ss_bench_generate("representative", COUNT);
    for (size_t i = 0; i < COUNT; i++)
        SS_BENCH_OK(ss_features_compute(list.items[i], SS_PATHS_EXACT, features[i], &err));
    ss_weights weights;
    SS_BENCH_OK(ss_weights_fit(features[0], COUNT, &weights, &err));
    for (size_t i = 0; i < COUNT; i++)
        scores[i] = ss_complexity_score(&weights, features[i]);
    ss_algorithm_list algorithms = {0};
    SS_BENCH_OK(ss_algorithms_parse("ppr,egocentric,footstep", &algorithms, &err));
    for (size_t a = 0; a < ALGORITHMS; a++)
        SS_BENCH_OK(
            ss_simulate_batch(list.items, COUNT, algorithms.items[a], 1, NULL, outcomes[a], &err));

    printf("k, scenarios and mean complexity; then for ppr, egocentric and footstep:\n"
           "quality, path ratio, coverage, and CPU microseconds for a frame of all the agents\n");
    for (size_t k = 5; k <= 8; k++) {
        SS_BENCH_OK(ss_kmeans_1d(scores, COUNT, k, clusters, &err));
        for (size_t cluster = 0; cluster < k; cluster++)
            print_cluster(&list, &algorithms, k, cluster);
    }
    ss_algorithms_free(&algorithms);
    ss_scenario_list_free(&list);
}
