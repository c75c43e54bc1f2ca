#include "study/parallel/pipeline.h"

#include "core/base/threads.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* With this many ranks or more, the leader only writes and computes no blocks. */
enum { RANKS_FOR_WRITE_ONLY_LEADER = 8 };

typedef struct slot {
    struct pipeline_state *pipeline_state;
    ss_block block;
    bool done;
    ss_status status;
    ss_error error;
} slot;

typedef struct pipeline_state {
    const ss_pipeline *pipeline;
    slot *slots; /* ring buffer of blocks being computed or waiting to be stored */
    size_t slot_count;
    ss_bytes message;
    _Atomic uint64_t scenarios_done;
    uint64_t scenario_count;
    ss_error *err;

    pthread_mutex_t mutex; /* guards the fields below */
    pthread_cond_t slot_freed;
    size_t taken, stored, end; /* counted among this process's tasks: see task_at */
    bool storing;
    _Atomic ss_status status;
} pipeline_state;

static bool is_follower(const ss_pipeline *pipeline)
{
    return pipeline->team && pipeline->team->rank > 0;
}

static size_t working_ranks(const ss_team *team)
{
    return !team ? 1 : team->size - (team->size >= RANKS_FOR_WRITE_ONLY_LEADER);
}

/* Tasks go to the ranks in rotation. The leader is last, so the others compute while it does. */
static size_t rank_for(const ss_pipeline *pipeline, size_t turn)
{
    return pipeline->team ? (turn % working_ranks(pipeline->team) + 1) % pipeline->team->size : 0;
}

/* A follower counts only its own tasks. The leader counts all, because it stores them all. */
static size_t task_at(const ss_pipeline *pipeline, size_t turn)
{
    if (!is_follower(pipeline))
        return pipeline->first_task + turn;
    return pipeline->first_task + turn * working_ranks(pipeline->team) + pipeline->team->rank - 1;
}

static bool is_own(const ss_pipeline *pipeline, size_t turn)
{
    return is_follower(pipeline) || rank_for(pipeline, turn) == 0;
}

static void buffer_warning(void *context, const char *message)
{
    slot *own = context;
    ss_bytes_add(&own->block.outputs[SS_BLOCK_WARNINGS], message, strlen(message) + 1);
}

void ss_block_warn(const ss_block *block, const ss_observer *observer)
{
    const ss_bytes *texts = &block->outputs[SS_BLOCK_WARNINGS];
    for (size_t at = 0, length; at < texts->size; at += length + 1) {
        const char *text = (const char *)texts->data + at;
        length = strnlen(text, texts->size - at);
        ss_warn(observer, "%.*s", (int)length, text);
    }
}

/* Report progress in scenarios. If there is only one, pass on its own progress. */
static bool pass_progress(void *context, const char *task, uint64_t done, uint64_t total)
{
    const pipeline_state *state = ((slot *)context)->pipeline_state;
    const ss_observer *user = state->pipeline->observer;
    if (state->scenario_count > 1 || total == 0) {
        task = state->pipeline->activity;
        done = state->scenarios_done;
        total = state->scenario_count;
    }
    return state->status == SS_OK &&
           (!user || !user->progress || user->progress(user->context, task, done, total));
}

static ss_observer observer_for(slot *own)
{
    return (ss_observer){.warn = buffer_warning, .progress = pass_progress, .context = own};
}

/* A message is a status, then the block or the error's text. */
static ss_status send_slot(pipeline_state *state, slot *own, ss_error *err)
{
    ss_bytes *message = &state->message;
    message->size = 0;
    if (!ss_bytes_add(message, &(uint8_t){(uint8_t)own->status}, 1) ||
        (own->status != SS_OK &&
         !ss_bytes_add(message, own->error.message, strlen(own->error.message))))
        return ss_fail_memory(err);
    if (own->status == SS_OK)
        SS_TRY(ss_block_serialize(&own->block, message, err));
    SS_TRY(state->pipeline->team->send(message, err));
    return own->status == SS_OK ? SS_OK : ss_fail(err, SS_ECANCELLED, "the leader has the error");
}

static ss_status receive_slot(pipeline_state *state, size_t rank, slot *own, ss_error *err)
{
    const ss_observer observer = observer_for(own);
    const ss_bytes *message = &state->message;
    SS_TRY(state->pipeline->team->receive(rank, &observer, &state->message, err));
    if (message->data[0] != SS_OK)
        return ss_fail(err, message->data[0], "%.*s", (int)message->size - 1,
                       (const char *)message->data + 1);
    return ss_block_deserialize(message->data + 1, message->size - 1, &own->block, err);
}

static ss_status store_slot(pipeline_state *state, size_t turn, ss_error *err)
{
    const ss_pipeline *pipeline = state->pipeline;
    const ss_task *task = &pipeline->tasks[task_at(pipeline, turn)];
    slot *own = &state->slots[turn % state->slot_count];
    if (is_follower(pipeline))
        return send_slot(state, own, err);
    if (!is_own(pipeline, turn))
        SS_TRY(receive_slot(state, rank_for(pipeline, turn), own, err));
    ss_block_warn(&own->block, pipeline->observer);
    if (own->status != SS_OK)
        return ss_fail(err, own->status, "%s", own->error.message);
    SS_TRY(pipeline->store(pipeline->context, task, &own->block, err));
    state->scenarios_done += task->count;
    return ss_progress(pipeline->observer, pipeline->activity, state->scenarios_done,
                       state->scenario_count, err);
}

/* The caller of this function, or of the next two, must hold the mutex. */
static void fail(pipeline_state *state, ss_status status, const ss_error *cause)
{
    if (status != SS_OK && state->status == SS_OK)
        state->status = ss_fail(state->err, status, "%s", cause->message);
    pthread_cond_broadcast(&state->slot_freed);
}

/* Stores the finished blocks that are next in order, unless another thread is storing. */
static void store_ready_blocks(pipeline_state *state)
{
    while (!state->storing && state->status == SS_OK &&
           state->slots[state->stored % state->slot_count].done) {
        ss_error cause;
        size_t turn = state->stored;
        state->storing = true;
        pthread_mutex_unlock(&state->mutex);
        ss_status status = store_slot(state, turn, &cause);
        pthread_mutex_lock(&state->mutex);
        state->slots[state->stored++ % state->slot_count].done = false;
        state->storing = false;
        fail(state, status, &cause);
    }
}

static bool take_turn(pipeline_state *state, size_t *turn)
{
    while (state->status == SS_OK && state->taken < state->end &&
           state->taken - state->stored == state->slot_count)
        pthread_cond_wait(&state->slot_freed, &state->mutex);
    if (state->status != SS_OK || state->taken == state->end)
        return false;
    *turn = state->taken++;
    return true;
}

static void work_turn(pipeline_state *state, size_t turn, int threads)
{
    const ss_pipeline *pipeline = state->pipeline;
    slot *own = &state->slots[turn % state->slot_count];
    own->pipeline_state = state;
    own->status = SS_OK;
    ss_block_clear(&own->block);
    const ss_observer observer = observer_for(own);
    if (is_own(pipeline, turn))
        own->status = pipeline->work(pipeline->context, &pipeline->tasks[task_at(pipeline, turn)],
                                     threads, &observer, &own->block, &own->error);
}

static void work_until_end(pipeline_state *state, int threads_each)
{
    pthread_mutex_lock(&state->mutex);
    for (size_t turn = 0; take_turn(state, &turn);) {
        pthread_mutex_unlock(&state->mutex);
        work_turn(state, turn, threads_each);
        pthread_mutex_lock(&state->mutex);
        state->slots[turn % state->slot_count].done = true;
        store_ready_blocks(state);
        pthread_mutex_unlock(&state->mutex);
        ss_error cause;
        ss_status status =
            state->pipeline->study ? ss_study_compress(state->pipeline->study, &cause) : SS_OK;
        pthread_mutex_lock(&state->mutex);
        fail(state, status, &cause);
    }
    pthread_mutex_unlock(&state->mutex);
}

static bool takes_all_threads(const ss_pipeline *pipeline, size_t turn)
{
    return pipeline->task_count == 1 || pipeline->tasks[task_at(pipeline, turn)].uses_all_threads;
}

static void run_turns(pipeline_state *state)
{
    const ss_pipeline *pipeline = state->pipeline;
    while (state->status == SS_OK && task_at(pipeline, state->end) < pipeline->task_count) {
        bool uses_all_threads = takes_all_threads(pipeline, state->end);
        while (task_at(pipeline, state->end) < pipeline->task_count &&
               takes_all_threads(pipeline, state->end) == uses_all_threads)
            state->end++;
        if (uses_all_threads) {
            work_until_end(state, pipeline->threads);
        } else {
#pragma omp parallel num_threads(ss_threads(pipeline->threads))
            work_until_end(state, 1);
        }
    }
}

ss_status ss_pipeline_run(const ss_pipeline *pipeline, ss_error *err)
{
    /* Three slots a thread, so that one slow block does not keep the other threads waiting. */
    pipeline_state state = {.pipeline = pipeline,
                            .slot_count =
                                pipeline->threads == 1 ? 1 : 3 * (size_t)pipeline->threads,
                            .err = err,
                            .mutex = PTHREAD_MUTEX_INITIALIZER,
                            .slot_freed = PTHREAD_COND_INITIALIZER};
    if (!(state.slots = calloc(state.slot_count, sizeof *state.slots)))
        return ss_fail_memory(err);
    for (size_t i = 0; i < pipeline->task_count; i++) {
        state.scenario_count += pipeline->tasks[i].count;
        state.scenarios_done += i < pipeline->first_task ? pipeline->tasks[i].count : 0;
    }
    if (pipeline->team && !is_follower(pipeline))
        pipeline->team->start((ss_team_orders){pipeline->first_task, pipeline->task_count});
    run_turns(&state);
    for (size_t i = 0; i < state.slot_count; i++)
        ss_block_free(&state.slots[i].block);
    free(state.slots);
    free(state.message.data);
    if (state.status == SS_OK && is_follower(pipeline))
        return ss_fail(err, SS_ECANCELLED, "the leader finishes the stage");
    return state.status;
}

ss_status ss_for_each(size_t count, int threads,
                      ss_status (*work)(void *context, size_t place, ss_error *err), void *context,
                      ss_error *err)
{
    ss_status status = SS_OK;
    _Atomic size_t earliest = count;
    pthread_mutex_t failing = PTHREAD_MUTEX_INITIALIZER;
#pragma omp parallel for schedule(dynamic) num_threads(ss_threads(threads)) if (count > 1)
    for (size_t i = 0; i < count; i++) {
        ss_error cause;
        ss_status own = i < earliest ? work(context, i, &cause) : SS_OK;
        if (own == SS_OK)
            continue;
        pthread_mutex_lock(&failing);
        if (i < earliest) {
            earliest = i;
            status = ss_fail(err, own, "%s", cause.message);
        }
        pthread_mutex_unlock(&failing);
    }
    return status;
}
