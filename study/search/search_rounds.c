#include "study/search/search_rounds.h"

#include "analyze/sets/sets.h"
#include "gen/sample/generate.h"
#include "gen/search/vary.h"
#include "sim/simulate.h"
#include "study/parallel/pipeline.h"

#include <stdlib.h>

enum {
    ONE_RANDOM_IN = 10, /* of the batches, at the start */
    ROUNDS = 40,        /* more if a round would otherwise be too large to hold */
    MOST_BATCHES_A_ROUND = 64
};

/* The scenarios of a round depend on the pool as it was before, so its batches can go in any order.
 */
typedef struct hunter {
    const ss_search_rounds_plan *plan;
    const ss_observer *observer;
    ss_search_rounds *hunt;
    size_t total, batch_count; /* scenarios, and their batches */
    size_t first_batch;        /* of this round */
    ss_candidate *round;
    ss_way_record ways;
    double *sample_ease; /* [sample_count] */
    _Atomic uint64_t simulations;
} hunter;

void ss_outcome_sums_add(ss_outcome_sums *sums, const ss_outcome *outcome)
{
    sums->quality += outcome->quality;
    sums->solved += outcome->solved;
    sums->collisions += outcome->collisions;
}

/* The number of a batch's first scenario. The last batch takes what is left over. */
static size_t batch_start(const hunter *h, size_t batch)
{
    return batch < h->batch_count ? batch * SS_SEARCH_BATCH : h->total;
}

static ss_status report(const hunter *h, ss_error *err)
{
    return ss_progress(h->observer, "searching", h->simulations,
                       h->total * h->plan->algorithm_count, err);
}

static void pass_warning(void *context, const char *message)
{
    ss_warn(((const hunter *)context)->observer, "%s", message);
}

/* The user hears of the whole search, not of each crowd. */
static bool pass_progress(void *context, const char *task, uint64_t done, uint64_t total)
{
    (void)task, (void)done, (void)total;
    return report(context, NULL) == SS_OK;
}

/* A variation of a member of the pool; a random scenario at the start, or if none can be made. */
static ss_status make_candidate(const hunter *h, size_t number, ss_candidate *made, ss_error *err)
{
    const ss_search_rounds_plan *plan = h->plan;
    made->number = number;
    if (!(made->outcomes = calloc(plan->algorithm_count, sizeof *made->outcomes)))
        return ss_fail_memory(err);
    if (number >= h->hunt->sample_count) {
        ss_pcg chance = ss_pcg_for_item(plan->seed, plan->category->name, number);
        SS_TRY(ss_vary(plan->category, &h->hunt->pool, &h->ways, &chance, made, err));
        if (made->scenario) {
            made->scenario->index = (int64_t)number;
            return SS_OK;
        }
    }
    made->lineage = number;
    return ss_category_record(plan->category, plan->seed, (int64_t)number, &made->scenario,
                              &made->tape, err);
}

/* The targets' mean quality, less the others'. */
static double ease_of(const ss_search_rounds_plan *plan, const ss_outcome *outcomes)
{
    double targets = 0, others = 0;
    for (size_t i = 0; i < plan->algorithm_count; i++)
        *(i < plan->target_count ? &targets : &others) += outcomes[i].quality;
    size_t other_count = plan->algorithm_count - plan->target_count;
    return targets / (double)plan->target_count - (other_count ? others / (double)other_count : 0);
}

static ss_status work_batch(void *context, size_t place, ss_error *err)
{
    hunter *h = context;
    const ss_observer observer = {pass_warning, pass_progress, h};
    size_t first = batch_start(h, h->first_batch + place);
    size_t count = batch_start(h, h->first_batch + place + 1) - first;
    ss_candidate *batch = h->round + place * SS_SEARCH_BATCH;
    ss_scenario *scenarios[2 * SS_SEARCH_BATCH];
    ss_outcome outcomes[2 * SS_SEARCH_BATCH];
    for (size_t i = 0; i < count; i++) {
        if (i % 10 == 0)
            SS_TRY(report(h, err));
        SS_TRY(make_candidate(h, first + i, &batch[i], err));
        scenarios[i] = batch[i].scenario;
    }
    for (size_t a = 0; a < h->plan->algorithm_count; a++) {
        SS_TRY(ss_simulate_batch(scenarios, count, h->plan->algorithms[a], 1, &observer, outcomes,
                                 err));
        h->simulations += count;
        for (size_t i = 0; i < count; i++)
            batch[i].outcomes[a] = outcomes[i];
    }
    for (size_t i = 0; i < count; i++)
        batch[i].ease = ease_of(h->plan, batch[i].outcomes);
    return SS_OK;
}

static void note_sample(hunter *h, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        h->sample_ease[h->round[i].number] = h->round[i].ease;
        for (size_t a = 0; a < h->plan->algorithm_count; a++)
            ss_outcome_sums_add(&h->hunt->sample_sums[a], &h->round[i].outcomes[a]);
    }
}

static ss_status take_in(hunter *h, size_t count, ss_error *err)
{
    ss_pool *pool = &h->hunt->pool;
    size_t first = h->round->number;
    if (first < h->hunt->sample_count) {
        note_sample(h, count);
        return ss_pool_admit(pool, h->round, count, err);
    }
    ss_way_record_tries(&h->ways, h->round, count);
    SS_TRY(ss_pool_admit(pool, h->round, count, err));
    ss_way_record_successes(&h->ways, pool, first);
    return SS_OK;
}

static ss_status play_round(hunter *h, size_t batches, int threads, ss_error *err)
{
    size_t count = batch_start(h, h->first_batch + batches) - batch_start(h, h->first_batch);
    if (!(h->round = calloc(count + 1, sizeof *h->round)))
        return ss_fail_memory(err);
    ss_status status = ss_for_each(batches, threads, work_batch, h, err);
    if (status == SS_OK)
        status = take_in(h, count, err);
    for (size_t i = 0; i < count; i++)
        ss_candidate_free(&h->round[i]);
    free(h->round);
    h->first_batch += batches;
    return status;
}

/* Rounds of at most `size` batches, up to batch `end`. */
static ss_status play_rounds(hunter *h, size_t size, size_t end, int threads, ss_error *err)
{
    size = size < MOST_BATCHES_A_ROUND ? size : MOST_BATCHES_A_ROUND;
    while (h->first_batch < end) {
        size_t left = end - h->first_batch;
        SS_TRY(play_round(h, size < left ? size : left, threads, err));
    }
    return SS_OK;
}

static ss_status play(hunter *h, int threads, ss_error *err)
{
    ss_search_rounds *hunt = h->hunt;
    size_t random_batches = (h->batch_count + ONE_RANDOM_IN - 1) / ONE_RANDOM_IN;
    hunt->sample_count = batch_start(h, random_batches);
    hunt->sample_sums = calloc(h->plan->algorithm_count, sizeof *hunt->sample_sums);
    h->sample_ease = calloc(hunt->sample_count, sizeof *h->sample_ease);
    if (!hunt->sample_sums || !h->sample_ease)
        return ss_fail_memory(err);
    SS_TRY(play_rounds(h, random_batches, random_batches, threads, err));
    ss_sets sets;
    SS_TRY(ss_sets_cut(h->sample_ease, hunt->sample_count, &sets, err));
    hunt->sample_threshold = sets.threshold[SS_SET_FAILURE];
    ss_sets_free(&sets);
    return play_rounds(h, (h->batch_count + ROUNDS - 1) / ROUNDS, h->batch_count, threads, err);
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
                               const ss_observer *observer, ss_search_rounds *hunt, ss_error *err)
{
    *hunt = (ss_search_rounds){.pool.room = plan->keep};
    SS_TRY(ss_search_rounds_check(plan, err));
    hunter h = {.plan = plan,
                .observer = observer,
                .hunt = hunt,
                .total = plan->budget / plan->algorithm_count};
    h.batch_count = h.total < SS_SEARCH_BATCH ? 1 : h.total / SS_SEARCH_BATCH;
    ss_status status = play(&h, threads, err);
    free(h.sample_ease);
    hunt->simulations = h.simulations;
    if (status == SS_OK)
        ss_pool_finish(&hunt->pool);
    return status;
}

void ss_search_rounds_free(ss_search_rounds *hunt)
{
    ss_pool_free(&hunt->pool);
    free(hunt->sample_sums);
    *hunt = (ss_search_rounds){0};
}
