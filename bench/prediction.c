/* The cost of predicting difficulty, compared with the cost of simulating. */
#include "bench/bench.h"
#include "gen/spec/category.h"
#include "study/source/model_file.h"
#include "study/stored/panel.h"

#include <stdio.h>
#include <stdlib.h>

enum { REPEATS = 3, COUNT = 1000 };

/* CPU seconds for the traits and the model alone. */
static double predict_category(const ss_model *model, const char *category)
{
    ss_scenario_list list = ss_bench_generate(category, COUNT);
    ss_predictor predictor = {.model = model};
    ss_prediction prediction;
    double least = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double start = ss_bench_cpu();
        for (size_t i = 0; i < list.count; i++)
            SS_BENCH_OK(ss_predict(&predictor, list.items[i], &prediction, &err));
        least = ss_min(least, ss_bench_cpu() - start);
    }
    ss_predictor_free(&predictor);
    ss_scenario_list_free(&list);
    return least;
}

SS_BENCH(prediction, 20, "complexity against simulating the panel, 12 categories, one thread")
{
    ss_bench_program("generate -o s.h5 -n %d --force", COUNT);
    ss_bench_cost rating = SS_BENCH_NO_COST, panel = SS_BENCH_NO_COST;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        rating = ss_bench_least(rating, ss_bench_program("complexity s.h5 -j 1"));
        panel = ss_bench_least(
            panel, ss_bench_program("simulate s.h5 -a " SS_DEFAULT_PANEL " -j 1 --force"));
    }
    size_t categories = 0;
    const char *const *names = ss_category_builtin_names(&categories);
    ss_model *model = NULL;
    SS_BENCH_OK(ss_model_read(NULL, &model, &err));
    double predicting = 0, each = 1e6 / (double)(categories * COUNT);
    for (size_t i = 0; i < categories; i++)
        predicting += predict_category(model, names[i]);
    free(model);
    printf("%-34s %7.0f us CPU a scenario\n", "simulate -a " SS_DEFAULT_PANEL, panel.cpu * each);
    printf("%-34s %7.0f us CPU a scenario\n", "complexity", rating.cpu * each);
    printf("%-34s %7.0f us CPU a scenario\n", "  of which prediction", predicting * each);
    ss_bench_at_most("time of rating, over simulating the panel", rating.cpu / panel.cpu, 0.25);
}
