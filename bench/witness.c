/* How often the witness planner succeeds, how good its runs are, and what they cost. */
#include "analyze/sets/sets.h"
#include "bench/bench.h"
#include "gen/spec/category.h"
#include "study/parallel/dispatch.h"
#include "study/stored/panel.h"

#include <gsl/gsl_statistics_double.h>
#include <stdio.h>

enum { DRAWN = 2000, HARD = 100 };

/* Fills in each scenario's panel quality, and returns the CPU seconds that a run took on average.
 */
static double run_panel(const ss_scenario_list *list, double *quality)
{
    static ss_outcome outcomes[DRAWN];
    ss_algorithm_list panel = {0};
    SS_BENCH_OK(ss_algorithms_parse(SS_DEFAULT_PANEL, &panel, &err));
    double start = ss_bench_cpu(), members = (double)panel.count;
    for (size_t a = 0; a < panel.count; a++) {
        SS_BENCH_OK(
            ss_run_batch(list->items, list->count, panel.items[a], 1, NULL, outcomes, &err));
        for (size_t i = 0; i < list->count; i++)
            quality[i] = (a ? quality[i] : 0) + outcomes[i].quality / members;
    }
    ss_algorithms_free(&panel);
    return (ss_bench_cpu() - start) / members / (double)list->count;
}

/* Plans all the scenarios drawn, or only their failure set. */
static void measure(const char *category, size_t drawn, bool failure_set)
{
    static double panel[DRAWN], chosen_panel[DRAWN], quality[DRAWN];
    ss_scenario_list list = ss_bench_generate(category, drawn);
    double panel_seconds = run_panel(&list, panel);
    ss_sets sets;
    SS_BENCH_OK(ss_sets_cut(panel, drawn, &sets, &err));
    size_t count = failure_set ? sets.count[SS_SET_FAILURE] : drawn, found = 0;
    double start = ss_bench_cpu();
    for (size_t i = 0; i < count; i++) {
        size_t row = failure_set ? sets.rows[SS_SET_FAILURE][i] : i;
        ss_joint_run run;
        SS_BENCH_OK(ss_run_joint(list.items[row], 1, &run, &err));
        chosen_panel[i] = panel[row];
        if (run.verdict == SS_JOINT_FOUND)
            quality[found++] = run.outcome.quality;
        ss_witness_free(&run.witness);
    }
    double seconds = (ss_bench_cpu() - start) / (double)count;
    printf("%-28s %9zu %6zu %8.3f %6.3f %7.1f %11.0f\n", category, count, found,
           gsl_stats_median(quality, 1, found), gsl_stats_median(chosen_panel, 1, count),
           1e3 * seconds, seconds / panel_seconds);
    ss_sets_free(&sets);
    ss_scenario_list_free(&list);
}

static void print_heading(const char *title)
{
    printf("%-28s %9s %6s %8s %6s %7s %11s\n", title, "scenarios", "found", "quality", "panel",
           "CPU ms", "panel runs");
}

SS_BENCH(witness, 55, "witnesses found, their median quality beside the panel's, and their cost")
{
    size_t count = 0;
    const char *const *names = ss_category_hard_names(&count);
    print_heading("hard category");
    for (size_t i = 0; i < count; i++)
        measure(names[i], HARD, false);
    names = ss_category_builtin_names(&count);
    printf("\n");
    print_heading("failure set of");
    for (size_t i = 0; i < count; i++)
        measure(names[i], DRAWN, true);
}
