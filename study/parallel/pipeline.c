#include "study/parallel/pipeline.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* With this many ranks the leader has enough to do in writing. */
enum { RANKS_TO_SPARE_LEADER = 8 };

typedef struct slot {
    struct flow *flow;
    ss_block block;
    bool done;
    ss_status status;
    ss_error error;
} slot;

typedef struct flow {
    const ss_pipeline *plan;
    slot *slots; /* a ring: the blocks being worked on, or waiting for their turn to be stored */
    size_t slot_count;
    ss_bytes message;
    _Atomic uint64_t scenarios_done;
    uint64_t scenario_count;
    ss_error *err;

    pthread_mutex_t mutex; /* for all that follows */
    pthread_cond_t room;
    size_t taken, stored, end; /* counted among this process's tasks: see task_at */
    bool storing;
    _Atomic ss_status status;
} flow;

static bool follows(const ss_pipeline *plan)
{
    return plan->team && plan->team->rank > 0;
}

static size_t working_ranks(const ss_team *team)
{
    return !team ? 1 : team->size - (team->size >= RANKS_TO_SPARE_LEADER);
}

/* The ranks take turns. The leader comes last, so that the others work while it does. */
static size_t rank_for(const ss_pipeline *plan, size_t turn)
{
    return plan->team ? (turn % working_ranks(plan->team) + 1) % plan->team->size : 0;
}

/* A follower has only its own tasks; the leader has all, as it stores them. */
static size_t task_at(const ss_pipeline *plan, size_t turn)
{
    if (!follows(plan))
        return plan->first_task + turn;
    return plan->first_task + turn * working_ranks(plan->team) + plan->team->rank - 1;
}

static bool is_own(const ss_pipeline *plan, size_t turn)
{
    return follows(plan) || rank_for(plan, turn) == 0;
}

static void keep_warning(void *context, const char *message)
{
    slot *own = context;
    ss_bytes_add(&own->block.yields[SS_YIELD_WARNINGS], message, strlen(message) + 1);
}

void ss_block_warn(const ss_block *block, const ss_observer *observer)
{
    const ss_bytes *texts = &block->yields[SS_YIELD_WARNINGS];
    for (size_t at = 0, length; at < texts->size; at += length + 1) {
        const char *text = (const char *)texts->data + at;
        length = strnlen(text, texts->size - at);
        ss_warn(observer, "%.*s", (int)length, text);
    }
}

/* The user hears of the whole, unless one crowd is the whole. */
static bool pass_progress(void *context, const char *task, uint64_t done, uint64_t total)
{
    const flow *f = ((slot *)context)->flow;
    const ss_observer *user = f->plan->observer;
    if (f->scenario_count > 1 || total == 0) {
        task = f->plan->activity;
        done = f->scenarios_done;
        total = f->scenario_count;
    }
    return f->status == SS_OK &&
           (!user || !user->progress || user->progress(user->context, task, done, total));
}

static ss_observer observer_for(slot *own)
{
    return (ss_observer){.warn = keep_warning, .progress = pass_progress, .context = own};
}

/* A message is a status, then the block or the error's text. */
static ss_status send_slot(flow *f, slot *own, ss_error *err)
{
    ss_bytes *message = &f->message;
    message->size = 0;
    if (!ss_bytes_add(message, &(uint8_t){(uint8_t)own->status}, 1) ||
        (own->status != SS_OK &&
         !ss_bytes_add(message, own->error.message, strlen(own->error.message))))
        return ss_fail_memory(err);
    if (own->status == SS_OK)
        SS_TRY(ss_block_serialize(&own->block, message, err));
    SS_TRY(f->plan->team->send(message, err));
    return own->status == SS_OK ? SS_OK : ss_fail(err, SS_ECANCELLED, "the leader has the error");
}

static ss_status receive_slot(flow *f, size_t rank, slot *own, ss_error *err)
{
    const ss_observer observer = observer_for(own);
    const ss_bytes *message = &f->message;
    SS_TRY(f->plan->team->receive(rank, &observer, &f->message, err));
    if (message->data[0] != SS_OK)
        return ss_fail(err, message->data[0], "%.*s", (int)message->size - 1,
                       (const char *)message->data + 1);
    return ss_block_deserialize(message->data + 1, message->size - 1, &own->block, err);
}

static ss_status store_slot(flow *f, size_t turn, ss_error *err)
{
    const ss_pipeline *plan = f->plan;
    const ss_task *task = &plan->tasks[task_at(plan, turn)];
    slot *own = &f->slots[turn % f->slot_count];
    if (follows(plan))
        return send_slot(f, own, err);
    if (!is_own(plan, turn))
        SS_TRY(receive_slot(f, rank_for(plan, turn), own, err));
    ss_block_warn(&own->block, plan->observer);
    if (own->status != SS_OK)
        return ss_fail(err, own->status, "%s", own->error.message);
    SS_TRY(plan->store(plan->context, task, &own->block, err));
    f->scenarios_done += task->count;
    return ss_progress(plan->observer, plan->activity, f->scenarios_done, f->scenario_count, err);
}

/* The caller holds the mutex, here and in the next two. */
static void fail(flow *f, ss_status status, const ss_error *cause)
{
    if (status != SS_OK && f->status == SS_OK)
        f->status = ss_fail(f->err, status, "%s", cause->message);
    pthread_cond_broadcast(&f->room);
}

/* Stores the blocks whose turn has come, unless another thread is at it. */
static void drain(flow *f)
{
    while (!f->storing && f->status == SS_OK && f->slots[f->stored % f->slot_count].done) {
        ss_error cause;
        size_t turn = f->stored;
        f->storing = true;
        pthread_mutex_unlock(&f->mutex);
        ss_status status = store_slot(f, turn, &cause);
        pthread_mutex_lock(&f->mutex);
        f->slots[f->stored++ % f->slot_count].done = false;
        f->storing = false;
        fail(f, status, &cause);
    }
}

static bool take_turn(flow *f, size_t *turn)
{
    while (f->status == SS_OK && f->taken < f->end && f->taken - f->stored == f->slot_count)
        pthread_cond_wait(&f->room, &f->mutex);
    if (f->status != SS_OK || f->taken == f->end)
        return false;
    *turn = f->taken++;
    return true;
}

static void work_turn(flow *f, size_t turn, int threads)
{
    const ss_pipeline *plan = f->plan;
    slot *own = &f->slots[turn % f->slot_count];
    own->flow = f;
    own->status = SS_OK;
    ss_block_clear(&own->block);
    const ss_observer observer = observer_for(own);
    if (is_own(plan, turn))
        own->status = plan->work(plan->context, &plan->tasks[task_at(plan, turn)], threads,
                                 &observer, &own->block, &own->error);
}

static void work_until_end(flow *f, int threads_each)
{
    pthread_mutex_lock(&f->mutex);
    for (size_t turn = 0; take_turn(f, &turn);) {
        pthread_mutex_unlock(&f->mutex);
        work_turn(f, turn, threads_each);
        pthread_mutex_lock(&f->mutex);
        f->slots[turn % f->slot_count].done = true;
        drain(f);
        pthread_mutex_unlock(&f->mutex);
        ss_error cause;
        ss_status status = f->plan->study ? ss_study_compress(f->plan->study, &cause) : SS_OK;
        pthread_mutex_lock(&f->mutex);
        fail(f, status, &cause);
    }
    pthread_mutex_unlock(&f->mutex);
}

static bool takes_all_threads(const ss_pipeline *plan, size_t turn)
{
    return plan->task_count == 1 || plan->tasks[task_at(plan, turn)].alone;
}

static void run_turns(flow *f)
{
    const ss_pipeline *plan = f->plan;
    while (f->status == SS_OK && task_at(plan, f->end) < plan->task_count) {
        bool alone = takes_all_threads(plan, f->end);
        while (task_at(plan, f->end) < plan->task_count && takes_all_threads(plan, f->end) == alone)
            f->end++;
        if (alone) {
            work_until_end(f, plan->threads);
        } else {
#pragma omp parallel num_threads(plan->threads)
            work_until_end(f, 1);
        }
    }
}

ss_status ss_pipeline_run(const ss_pipeline *pipeline, ss_error *err)
{
    /* Room to spare, so that one slow block does not keep the other threads waiting. */
    flow f = {.plan = pipeline,
              .slot_count = pipeline->threads == 1 ? 1 : 3 * (size_t)pipeline->threads,
              .err = err,
              .mutex = PTHREAD_MUTEX_INITIALIZER,
              .room = PTHREAD_COND_INITIALIZER};
    if (!(f.slots = calloc(f.slot_count, sizeof *f.slots)))
        return ss_fail_memory(err);
    for (size_t i = 0; i < pipeline->task_count; i++) {
        f.scenario_count += pipeline->tasks[i].count;
        f.scenarios_done += i < pipeline->first_task ? pipeline->tasks[i].count : 0;
    }
    if (pipeline->team && !follows(pipeline))
        pipeline->team->start((ss_team_orders){pipeline->first_task, pipeline->task_count});
    run_turns(&f);
    for (size_t i = 0; i < f.slot_count; i++)
        ss_block_free(&f.slots[i].block);
    free(f.slots);
    free(f.message.data);
    if (f.status == SS_OK && follows(pipeline))
        return ss_fail(err, SS_ECANCELLED, "the leader finishes the stage");
    return f.status;
}

ss_status ss_for_each(size_t count, int threads,
                      ss_status (*work)(void *context, size_t place, ss_error *err), void *context,
                      ss_error *err)
{
    ss_status status = SS_OK;
    _Atomic size_t earliest = count;
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (count > 1)
    for (size_t i = 0; i < count; i++) {
        ss_error cause;
        ss_status own = i < earliest ? work(context, i, &cause) : SS_OK;
#pragma omp critical(ss_for_each)
        if (own != SS_OK && i < earliest) {
            earliest = i;
            status = ss_fail(err, own, "%s", cause.message);
        }
    }
    return status;
}
