#include "sim/batch/cohorts.h"

#include "sim/batch/paused.h"
#include "sim/simulate.h"

#include <stdlib.h>

enum { MOST_MEMBERS = 1024 }; /* scenarios in the pool; this bounds the memory of paused ones */

/* A cohort is paused when no more than this share of its agents still walks. */
static const double THINNED = 0.85;

typedef struct member {
    const ss_scenario *scenario;
    ss_outcome *outcome;
    ss_paused *paused; /* NULL before it starts and after it ends */
    struct member *next;
} member;

/** The scenarios that wait for a lane: a queue for each number of agents under way. */
typedef struct pool {
    member *first[SS_CROWD_THRESHOLD + 1], *last[SS_CROWD_THRESHOLD + 1];
} pool;

static void enqueue(pool *waiting, member *added, size_t agents)
{
    added->next = NULL;
    *(waiting->first[agents] ? &waiting->last[agents]->next : &waiting->first[agents]) = added;
    waiting->last[agents] = added;
}

/* Takes the largest scenarios, which will fill the queues of smaller ones before their turn. */
static size_t take_cohort(pool *waiting, size_t lanes, member **cohort)
{
    size_t count = 0;
    for (size_t agents = SS_CROWD_THRESHOLD + 1; agents-- > 0;)
        for (; count < lanes && waiting->first[agents]; count++) {
            cohort[count] = waiting->first[agents];
            waiting->first[agents] = cohort[count]->next;
        }
    return count;
}

static double count_walking(const ss_batch *batch)
{
    size_t count = 0;
    for (size_t i = 0; i < batch->busy_count; i++) {
        const float *walking = ss_cell(batch, batch->busy_rows[i] * batch->lanes, SS_WALKING);
        for (size_t lane = 0; lane < batch->lanes; lane++)
            count += walking[lane] > 0;
    }
    return (double)count;
}

static ss_status step_until_thinned(ss_batch *batch, const ss_observer *observer, ss_error *err)
{
    double fewest = THINNED * count_walking(batch);
    do {
        for (int i = 0; i < SS_CHECK_INTERVAL; i++) {
            ss_batch_decide(batch);
            SS_TRY(ss_batch_move(batch, err));
        }
        /* Long walks on a large map take a while, and the user may want to stop. */
        if (batch->tick % 1024 == 0)
            SS_TRY(ss_progress(observer, "", 0, 0, err));
    } while (count_walking(batch) > fewest);
    return SS_OK;
}

static ss_status run_cohort(ss_batch *batch, member **cohort, size_t count, pool *waiting,
                            const ss_observer *observer, ss_error *err)
{
    for (size_t lane = 0; lane < count; lane++)
        if (cohort[lane]->paused)
            ss_batch_resume(batch, lane, cohort[lane]->paused);
        else
            SS_TRY(ss_batch_load(batch, lane, cohort[lane]->scenario, err));
    SS_TRY(step_until_thinned(batch, observer, err));
    for (size_t lane = 0; lane < count; lane++) {
        member *its = cohort[lane];
        if (!ss_batch_pause(batch, lane, &its->paused))
            return ss_fail_memory(err);
        if (ss_paused_under_way(its->paused) > 0) {
            enqueue(waiting, its, ss_paused_under_way(its->paused));
            continue;
        }
        *its->outcome = ss_paused_outcome(its->paused);
        ss_paused_free(its->paused);
        its->paused = NULL;
    }
    batch->busy_count = 0;
    return SS_OK;
}

ss_status ss_cohorts_run(ss_batch *batch, ss_scenario *const *scenarios,
                         ss_outcome *const *outcomes, size_t count, const ss_observer *observer,
                         ss_error *err)
{
    ss_status status = SS_OK;
    for (size_t first = 0; status == SS_OK && first < count; first += MOST_MEMBERS) {
        size_t size = count - first < MOST_MEMBERS ? count - first : MOST_MEMBERS;
        member members[MOST_MEMBERS], *cohort[SS_MAX_LANES];
        pool waiting = {0};
        for (size_t i = 0; i < size; i++) {
            members[i] = (member){.scenario = scenarios[first + i], .outcome = outcomes[first + i]};
            enqueue(&waiting, &members[i], members[i].scenario->agent_count);
        }
        for (size_t taken;
             status == SS_OK && (taken = take_cohort(&waiting, batch->lanes, cohort));)
            status = run_cohort(batch, cohort, taken, &waiting, observer, err);
        for (size_t i = 0; i < size; i++)
            ss_paused_free(members[i].paused);
    }
    return status;
}
