#include "study/search/search_rounds.h"

#include "analyze/sets/sets.h"
#include "gen/sample/generate.h"
#include "gen/search/vary.h"
#include "study/parallel/dispatch.h"
#include "study/parallel/pipeline.h"

#include <stdlib.h>

enum {
    ONE_RANDOM_IN = 10, /* the first tenth of the batches are random scenarios */
    ROUNDS = 40,        /* more if a round would otherwise be too large to hold */
    MOST_BATCHES_A_ROUND = 64
};

/* A round reads only the pool from before it, so its batches can run in any order. */
typedef struct search_state {
    const ss_search_rounds_plan *plan;
    const ss_observer *observer;
    ss_search_rounds *result;
    size_t total, batch_count; /* scenarios, and their batches */
    size_t first_batch;        /* of this round */
    ss_candidate *round;
    ss_variation_record variations;
    double *sample_ease; /* [sample_count] */
    _Atomic uint64_t simulations;
} search_state;

void ss_outcome_sums_add(ss_outcome_sums *sums, const ss_outcome *outcome)
{
    sums->quality += outcome->quality;
    sums->solved += outcome->solved;
    sums->collisions += outcome->collisions;
    sums->clean += outcome->clean;
}

/* The number of a batch's first scenario. The last batch takes what is left over. */
static size_t batch_start(const search_state *state, size_t batch)
{
    return batch < state->batch_count ? batch * SS_SEARCH_BATCH : state->total;
}

static ss_status report_progress(const search_state *state, ss_error *err)
{
    return ss_progress(state->observer, "searching", state->simulations,
                       state->total * state->plan->algorithm_count, err);
}

static void pass_warning(void *context, const char *message)
{
    ss_warn(((const search_state *)context)->observer, "%s", message);
}

/* Reports the progress of the whole search in place of that of one simulation. */
static bool pass_progress(void *context, const char *task, uint64_t done, uint64_t total)
{
    (void)task, (void)done, (void)total;
    return report_progress(context, NULL) == SS_OK;
}

/* Varies a member of the pool. Draws a random scenario at the start, or if varying fails. */
static ss_status make_candidate(const search_state *state, size_t number, ss_candidate *made,
                                ss_error *err)
{
    const ss_search_rounds_plan *plan = state->plan;
    made->number = number;
    if (!(made->outcomes = calloc(plan->algorithm_count, sizeof *made->outcomes)))
        return ss_fail_memory(err);
    if (number >= state->result->sample_count) {
        ss_pcg rng = ss_pcg_for_item(plan->seed, plan->category->name, number);
        SS_TRY(ss_vary(plan->category, &state->result->pool, &state->variations, &rng, made, err));
        if (made->scenario) {
            made->scenario->index = (int64_t)number;
            return SS_OK;
        }
    }
    made->lineage = number;
    return ss_category_record(plan->category, plan->seed, (int64_t)number, &made->scenario,
                              &made->log, err);
}

/* The target algorithms' mean quality minus the other algorithms' mean quality. */
static double ease_of(const ss_search_rounds_plan *plan, const ss_outcome *outcomes)
{
    double targets = 0, others = 0;
    for (size_t i = 0; i < plan->algorithm_count; i++)
        *(i < plan->target_count ? &targets : &others) += outcomes[i].quality;
    size_t other_count = plan->algorithm_count - plan->target_count;
    return targets / (double)plan->target_count - (other_count ? others / (double)other_count : 0);
}

static ss_status run_batch(void *context, size_t place, ss_error *err)
{
    search_state *state = context;
    const ss_observer observer = {pass_warning, pass_progress, state};
    size_t first = batch_start(state, state->first_batch + place);
    size_t count = batch_start(state, state->first_batch + place + 1) - first;
    ss_candidate *batch = state->round + place * SS_SEARCH_BATCH;
    ss_scenario *scenarios[2 * SS_SEARCH_BATCH];
    ss_outcome outcomes[2 * SS_SEARCH_BATCH];
    for (size_t i = 0; i < count; i++) {
        if (i % 10 == 0)
            SS_TRY(report_progress(state, err));
        SS_TRY(make_candidate(state, first + i, &batch[i], err));
        scenarios[i] = batch[i].scenario;
    }
    for (size_t a = 0; a < state->plan->algorithm_count; a++) {
        SS_TRY(ss_run_batch(scenarios, count, state->plan->algorithms[a], 1, &observer, outcomes,
                            err));
        state->simulations += count;
        for (size_t i = 0; i < count; i++)
            batch[i].outcomes[a] = outcomes[i];
    }
    for (size_t i = 0; i < count; i++)
        batch[i].ease = ease_of(state->plan, batch[i].outcomes);
    return SS_OK;
}

static void record_sample(search_state *state, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        state->sample_ease[state->round[i].number] = state->round[i].ease;
        for (size_t a = 0; a < state->plan->algorithm_count; a++)
            ss_outcome_sums_add(&state->result->sample_sums[a], &state->round[i].outcomes[a]);
    }
}

static ss_status add_round_to_pool(search_state *state, size_t count, ss_error *err)
{
    ss_pool *pool = &state->result->pool;
    size_t first = state->round->number;
    if (first < state->result->sample_count) {
        record_sample(state, count);
        return ss_pool_admit(pool, state->round, count, err);
    }
    ss_variation_record_tries(&state->variations, state->round, count);
    SS_TRY(ss_pool_admit(pool, state->round, count, err));
    ss_variation_record_successes(&state->variations, pool, first);
    return SS_OK;
}

static ss_status run_round(search_state *state, size_t batches, int threads, ss_error *err)
{
    size_t count =
        batch_start(state, state->first_batch + batches) - batch_start(state, state->first_batch);
    if (!(state->round = calloc(count + 1, sizeof *state->round)))
        return ss_fail_memory(err);
    ss_status status = ss_for_each(batches, threads, run_batch, state, err);
    if (status == SS_OK)
        status = add_round_to_pool(state, count, err);
    for (size_t i = 0; i < count; i++)
        ss_candidate_free(&state->round[i]);
    free(state->round);
    state->first_batch += batches;
    return status;
}

/* Rounds of at most `size` batches, up to batch `end`. */
static ss_status run_rounds(search_state *state, size_t size, size_t end, int threads,
                            ss_error *err)
{
    size = size < MOST_BATCHES_A_ROUND ? size : MOST_BATCHES_A_ROUND;
    while (state->first_batch < end) {
        size_t left = end - state->first_batch;
        SS_TRY(run_round(state, size < left ? size : left, threads, err));
    }
    return SS_OK;
}

static ss_status run_search(search_state *state, int threads, ss_error *err)
{
    ss_search_rounds *result = state->result;
    size_t random_batches = (state->batch_count + ONE_RANDOM_IN - 1) / ONE_RANDOM_IN;
    result->sample_count = batch_start(state, random_batches);
    result->sample_sums = calloc(state->plan->algorithm_count, sizeof *result->sample_sums);
    state->sample_ease = calloc(result->sample_count, sizeof *state->sample_ease);
    if (!result->sample_sums || !state->sample_ease)
        return ss_fail_memory(err);
    SS_TRY(run_rounds(state, random_batches, random_batches, threads, err));
    ss_sets sets;
    SS_TRY(ss_sets_cut(state->sample_ease, result->sample_count, &sets, err));
    result->sample_threshold = sets.threshold[SS_SET_FAILURE];
    ss_sets_free(&sets);
    return run_rounds(state, (state->batch_count + ROUNDS - 1) / ROUNDS, state->batch_count,
                      threads, err);
}

ss_status ss_search_rounds_check(const ss_search_rounds_plan *plan, ss_error *err)
{
    if (plan->budget < plan->algorithm_count || plan->budget > SS_MAX_BUDGET)
        return ss_fail(err, SS_EUSAGE, "the budget must be from %zu to %d simulations",
                       plan->algorithm_count, SS_MAX_BUDGET);
    if (plan->keep < 1 || plan->keep > SS_MAX_KEEP)
        return ss_fail(err, SS_EUSAGE, "the number of scenarios to keep must be from 1 to %d",
                       SS_MAX_KEEP);
    return SS_OK;
}

ss_status ss_search_rounds_run(const ss_search_rounds_plan *plan, int threads,
                               const ss_observer *observer, ss_search_rounds *result, ss_error *err)
{
    *result = (ss_search_rounds){.pool.room = plan->keep};
    SS_TRY(ss_search_rounds_check(plan, err));
    search_state state = {.plan = plan,
                          .observer = observer,
                          .result = result,
                          .total = plan->budget / plan->algorithm_count};
    state.batch_count = state.total < SS_SEARCH_BATCH ? 1 : state.total / SS_SEARCH_BATCH;
    ss_status status = run_search(&state, threads, err);
    free(state.sample_ease);
    result->simulations = state.simulations;
    if (status == SS_OK)
        ss_pool_finish(&result->pool);
    return status;
}

void ss_search_rounds_free(ss_search_rounds *result)
{
    ss_pool_free(&result->pool);
    free(result->sample_sums);
    *result = (ss_search_rounds){0};
}
