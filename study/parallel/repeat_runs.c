#include "study/parallel/repeat_runs.h"

#include "core/scenario/perturb.h"
#include "io/study/rows/scenarios.h"
#include "study/parallel/dispatch.h"

#include <stdlib.h>

typedef struct repeat_job {
    ss_scenario *const *scenarios;
    size_t count;
    ss_repeats repeats;
    const ss_algorithm_list *algorithms;
    int threads;
    const ss_observer *observer;
    ss_outcome *outcomes;
    ss_scenario **group; /* the scenarios of the repeats that are simulated together */
    ss_scenario_list owned;
} repeat_job;

/* A few scenarios would leave vector lanes empty, so repeats are grouped up to a block's size. */
static size_t repeats_in_group(const repeat_job *job)
{
    size_t cost = 1;
    for (size_t i = 0; i < job->count; i++)
        cost += ss_scenario_cost(job->scenarios[i]->agent_count,
                                 job->scenarios[i]->map->obstacle_count);
    size_t by_cost = SS_BLOCK_COST / cost, by_count = SS_BLOCK_SCENARIOS / job->count;
    size_t fitting = by_cost < by_count ? by_cost : by_count;
    return fitting > 0 ? fitting : 1;
}

static ss_status run_group(repeat_job *job, size_t first, size_t size, ss_error *err)
{
    const ss_repeats *repeats = &job->repeats;
    for (size_t i = 0; i < size * job->count; i++) {
        uint64_t number = repeats->first + first + i / job->count;
        job->group[i] = job->scenarios[i % job->count];
        if (number == 0)
            continue;
        SS_TRY(ss_scenario_repeat(job->group[i], repeats->seed, repeats->category, number,
                                  &job->group[i], err));
        SS_TRY(ss_scenario_list_add(&job->owned, job->group[i], err));
    }
    for (size_t a = 0; a < job->algorithms->count; a++) {
        SS_TRY(ss_progress(job->observer, "", 0, 0, err));
        SS_TRY(ss_run_batch(job->group, size * job->count, job->algorithms->items[a], job->threads,
                            job->observer,
                            job->outcomes + (a * repeats->count + first) * job->count, err));
    }
    return SS_OK;
}

ss_status ss_simulate_repeats(ss_scenario *const *scenarios, size_t count, ss_repeats repeats,
                              const ss_algorithm_list *algorithms, int threads,
                              const ss_observer *observer, ss_outcome *outcomes, ss_error *err)
{
    if (count == 0 || algorithms->count == 0)
        return SS_OK;
    repeat_job job = {scenarios,           count, repeats, algorithms, threads, observer,
                      .outcomes = outcomes};
    size_t most = repeats_in_group(&job);
    job.group = calloc(most * count, sizeof(ss_scenario *));
    ss_status status = job.group ? SS_OK : ss_fail_memory(err);
    for (size_t first = 0; status == SS_OK && first < repeats.count; first += most) {
        size_t left = repeats.count - first;
        status = run_group(&job, first, left < most ? left : most, err);
        ss_scenario_list_free(&job.owned);
    }
    free(job.group);
    return status;
}

double ss_repeats_mean(const ss_outcome *outcomes, size_t count, size_t repeats, size_t scenario,
                       ss_result result)
{
    double sum = 0;
    for (size_t k = 0; k < repeats; k++)
        sum += ss_outcome_value(&outcomes[k * count + scenario], result);
    return sum / (double)repeats;
}
