#include "study/curate/trial.h"

#include "core/base/array.h"
#include "core/scenario/perturb.h"
#include "sim/simulate.h"
#include "study/parallel/pipeline.h"

#include <stdlib.h>
#include <string.h>

enum {
    RUNS_PER_CLEAN_RUN = 9,
    LEAST_RUNS = 18,
    BATCH = 192,           /* scenarios to a call of the simulator */
    FIRST_REPEAT = 1000000 /* the number of the repeat that a candidate's first run is on */
};
_Static_assert((int)FIRST_REPEAT >= (int)SS_MAX_REPEATS, "stored repeats must be fresh ones");

/* Up to BATCH trials whose next run is by the same algorithm. */
typedef struct batch {
    size_t algorithm, count;
    ss_trial *trials[BATCH];
    ss_outcome outcomes[BATCH];
} batch;

typedef struct runner {
    const ss_trial_plan *plan;
    size_t *orders; /* [category][algorithm count]: the algorithms, in the order of their runs */
    batch *batches;
    size_t batch_count;
} runner;

/* The CPU time of a run in a hard category, relative to ORCA's. Measuring it while choosing would
 * make the set depend on the machine. An algorithm that is not listed counts as slow. */
static double relative_cost(const ss_algorithm *algorithm)
{
    static const struct {
        const char *method;
        double cost;
    } costs[] = {{"orca", 1},           {"ppr", 1.2},         {"egocentric", 1.5},
                 {"social-force", 0.7}, {"power-law", 0.7},   {"hrvo", 1.5},
                 {"moussaid", 2.5},     {"speed-model", 0.7}, {"footstep", 8}};
    const char *name = ss_algorithm_name(algorithm);
    size_t length = strcspn(name, ":");
    for (size_t i = 0; i < SS_COUNT(costs); i++)
        if (strlen(costs[i].method) == length && strncmp(costs[i].method, name, length) == 0)
            return costs[i].cost;
    return 5;
}

static double rejections_per_cost(const ss_trial_plan *plan, size_t category, size_t algorithm)
{
    ss_clean_tally tally = plan->tallies[category * plan->algorithms->count + algorithm];
    return (double)(tally.clean + 1) / (double)(tally.runs + 2) /
           relative_cost(plan->algorithms->items[algorithm]);
}

/* An insertion sort, so that ties keep the order in which the algorithms were named. */
static void order_algorithms(const ss_trial_plan *plan, size_t category, size_t *order)
{
    for (size_t algorithm = 0; algorithm < plan->algorithms->count; algorithm++) {
        double rate = rejections_per_cost(plan, category, algorithm);
        size_t place = algorithm;
        for (; place > 0 && rejections_per_cost(plan, category, order[place - 1]) < rate; place--)
            order[place] = order[place - 1];
        order[place] = algorithm;
    }
}

static bool is_out(const ss_trial *trial)
{
    return trial->clean * RUNS_PER_CLEAN_RUN > trial->runs;
}

static void gather_batches(runner *r, ss_trial *trials, size_t count, size_t run)
{
    size_t algorithms = r->plan->algorithms->count;
    r->batch_count = 0;
    for (size_t algorithm = 0; algorithm < algorithms; algorithm++) {
        batch *open = NULL;
        for (ss_trial *trial = trials; trial < trials + count; trial++) {
            if (is_out(trial) ||
                r->orders[trial->category * algorithms + run % algorithms] != algorithm)
                continue;
            if (!open || open->count == BATCH) {
                open = &r->batches[r->batch_count++];
                open->algorithm = algorithm;
                open->count = 0;
            }
            open->trials[open->count++] = trial;
        }
    }
}

static ss_status simulate_repeats(const ss_trial_plan *plan, batch *own, ss_scenario_list *repeats,
                                  ss_error *err)
{
    for (size_t i = 0; i < own->count; i++) {
        const ss_trial *trial = own->trials[i];
        ss_scenario *repeat = NULL;
        SS_TRY(ss_scenario_repeat(trial->scenario, plan->seed,
                                  plan->categories[trial->category].text,
                                  FIRST_REPEAT + trial->runs, &repeat, err));
        SS_TRY(ss_scenario_list_add(repeats, repeat, err));
    }
    return ss_simulate_batch(repeats->items, repeats->count,
                             plan->algorithms->items[own->algorithm], 1, plan->observer,
                             own->outcomes, err);
}

static ss_status run_batch(void *context, size_t place, ss_error *err)
{
    const runner *r = context;
    SS_TRY(ss_progress(r->plan->observer, "", 0, 0, err));
    ss_scenario_list repeats = {0};
    ss_status status = simulate_repeats(r->plan, &r->batches[place], &repeats, err);
    ss_scenario_list_free(&repeats);
    return status;
}

static void count_outcomes(const ss_trial_plan *plan, const batch *done)
{
    for (size_t i = 0; i < done->count; i++) {
        ss_trial *trial = done->trials[i];
        ss_clean_tally *tally =
            &plan->tallies[trial->category * plan->algorithms->count + done->algorithm];
        if (trial->runs == 0)
            trial->first = done->outcomes[i];
        trial->runs++;
        trial->clean += done->outcomes[i].clean;
        tally->runs++;
        tally->clean += done->outcomes[i].clean;
    }
}

static ss_status run_trials(runner *r, ss_trial *trials, size_t count, ss_error *err)
{
    const ss_trial_plan *plan = r->plan;
    size_t algorithms = plan->algorithms->count;
    size_t runs = 2 * algorithms > LEAST_RUNS ? 2 * algorithms : LEAST_RUNS;
    for (size_t category = 0; category < plan->category_count; category++)
        order_algorithms(plan, category, r->orders + category * algorithms);
    for (size_t run = 0; run < runs; run++) {
        gather_batches(r, trials, count, run);
        SS_TRY(ss_for_each(r->batch_count, plan->threads, run_batch, r, err));
        for (size_t i = 0; i < r->batch_count; i++)
            count_outcomes(plan, &r->batches[i]);
    }
    for (size_t i = 0; i < count; i++)
        trials[i].is_hard = !is_out(&trials[i]);
    return SS_OK;
}

ss_status ss_trials_run(const ss_trial_plan *plan, ss_trial *trials, size_t count, ss_error *err)
{
    size_t algorithms = plan->algorithms->count;
    runner r = {.plan = plan,
                .orders = calloc(plan->category_count * algorithms, sizeof *r.orders),
                .batches = calloc(count / BATCH + algorithms, sizeof *r.batches)};
    ss_status status =
        r.orders && r.batches ? run_trials(&r, trials, count, err) : ss_fail_memory(err);
    free(r.orders);
    free(r.batches);
    return status;
}
