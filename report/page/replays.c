#include "report/page/replays.h"

#include "core/base/threads.h"
#include "io/study/rows/scenarios.h"
#include "report/page/page.h"
#include "study/stored/witnesses.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    BATCH_SIZE = 64, /* scenarios that are simulated in parallel between checks of the size limit */
    MOST_AGENTS = 200 /* a larger crowd takes as long to replay as it took to simulate */
};

typedef struct replay {
    size_t row;
    int64_t index;
    ss_packet packet;
    ss_status status;
    ss_error error;
} replay;

typedef struct replay_job {
    ss_study *study;
    size_t place;
    const ss_replay_options *options;
    replay *batch;
    size_t count; /* in this batch */
    size_t bytes, added;
    bool is_full;
} replay_job;

static void simulate_replay(const replay_job *job, replay *one)
{
    ss_scenario_list list = {0};
    ss_witness witness = {0};
    ss_error *err = &one->error;
    const char *category = ss_study_category(job->study, job->place);
    one->status = ss_study_read_scenarios(job->study, category, one->row, 1, &list, err);
    if (one->status == SS_OK)
        one->status = ss_scenario_plan(list.items[0], err);
    if (one->status == SS_OK)
        one->status =
            ss_witness_read_valid(job->study, category, one->row, list.items[0], &witness, err);
    if (one->status == SS_OK)
        one->status = ss_playback_of_runs((ss_stored_at){job->study, category, one->row},
                                          list.items[0], &witness, &job->options->algorithms,
                                          job->options->rules, 1, NULL, &one->packet, err);
    ss_witness_free(&witness);
    ss_scenario_list_free(&list);
}

static ss_status finish_batch(FILE *page, replay_job *job, ss_error *err)
{
#pragma omp parallel for schedule(dynamic) num_threads(ss_threads(job->options->threads))
    for (size_t i = 0; i < job->count; i++)
        simulate_replay(job, &job->batch[i]);
    ss_status status = SS_OK;
    for (size_t i = 0; i < job->count; i++) {
        replay *one = &job->batch[i];
        if (status == SS_OK && one->status != SS_OK)
            status = ss_fail(err, one->status, "%s", one->error.message);
        job->is_full |= one->packet.length > job->options->bytes - job->bytes;
        if (status == SS_OK && !job->is_full && one->packet.length > 0) {
            ss_name name;
            snprintf(name.text, sizeof name.text, "%s%zu/replay/%" PRId64, job->options->prefix,
                     job->place, one->index);
            ss_page_add(page, name.text, &one->packet);
            job->bytes += one->packet.length;
            job->added++;
        }
        free(one->packet.text);
    }
    job->count = 0;
    SS_TRY(status);
    return ss_progress(job->options->observer, "replaying", job->place,
                       ss_study_category_count(job->study), err);
}

static int64_t cell(const ss_table *listed, size_t row, const char *column)
{
    return ss_table_integer(listed, row, ss_table_find(listed, column));
}

/* Queues either the typical scenarios or the others, from the first `rows` that are listed. */
static ss_status queue_replays(FILE *page, replay_job *job, const ss_table *listed, size_t rows,
                               bool typical, ss_error *err)
{
    for (size_t i = 0; i < rows && i < ss_table_rows(listed) && !job->is_full; i++) {
        if (cell(listed, i, "typical") != typical || cell(listed, i, "agents") > MOST_AGENTS)
            continue;
        job->batch[job->count++] =
            (replay){.row = (size_t)cell(listed, i, "row"), .index = cell(listed, i, "index")};
        if (job->count == BATCH_SIZE)
            SS_TRY(finish_batch(page, job, err));
    }
    return SS_OK;
}

ss_status ss_page_add_replays(FILE *page, ss_study *study, size_t place, const ss_table *listed,
                              const ss_replay_options *options, size_t *added, ss_error *err)
{
    replay_job job = {study, place, options, .batch = calloc(BATCH_SIZE, sizeof(replay))};
    if (!job.batch)
        return ss_fail_memory(err);
    ss_status status = queue_replays(page, &job, listed, SIZE_MAX, true, err);
    if (status == SS_OK)
        status = queue_replays(page, &job, listed, options->hardest, false, err);
    if (status == SS_OK)
        status = finish_batch(page, &job, err);
    *added += job.added;
    free(job.batch);
    return status;
}
