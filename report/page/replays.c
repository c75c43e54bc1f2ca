#include "report/page/replays.h"

#include "core/base/threads.h"
#include "io/study/rows/scenarios.h"
#include "report/page/page.h"
#include "study/stored/columns.h"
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
    ss_playback_options playing;
    bool *is_queued; /* for each row */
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
        one->status =
            ss_playback_of_runs((ss_stored_at){job->study, category, one->row}, list.items[0],
                                &witness, &job->playing, &one->packet, err);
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

static ss_status queue(FILE *page, replay_job *job, size_t row, int64_t index, ss_error *err)
{
    if (job->is_full || job->is_queued[row])
        return SS_OK;
    job->is_queued[row] = true;
    job->batch[job->count++] = (replay){.row = row, .index = index};
    return job->count == BATCH_SIZE ? finish_batch(page, job, err) : SS_OK;
}

static int64_t cell(const ss_table *listed, size_t row, const char *column)
{
    return ss_table_integer(listed, row, ss_table_find(listed, column));
}

/* Queues either the typical scenarios or the others, from the first `rows` that are listed. */
static ss_status queue_listed(FILE *page, replay_job *job, const ss_table *listed, size_t rows,
                              bool typical, ss_error *err)
{
    for (size_t i = 0; i < rows && i < ss_table_rows(listed); i++)
        if (cell(listed, i, "typical") == typical && cell(listed, i, "agents") <= MOST_AGENTS)
            SS_TRY(queue(page, job, (size_t)cell(listed, i, "row"), cell(listed, i, "index"), err));
    return SS_OK;
}

static ss_status queue_places(FILE *page, replay_job *job, const ss_trouble *trouble, ss_error *err)
{
    double *indices = NULL;
    ss_status status =
        ss_stored_read(job->study, trouble->options.category, SS_STORED_INDEX, &indices, err);
    for (size_t row = 0; status == SS_OK && row < trouble->scenario_count; row++)
        if (ss_trouble_names(trouble, (int64_t)indices[row]))
            status = queue(page, job, row, (int64_t)indices[row], err);
    free(indices);
    return status;
}

/* The plan is the map of the first scenario, which `first` gets. */
static ss_status add_plan(FILE *page, replay_job *job, ss_scenario_list *first, ss_error *err)
{
    SS_TRY(ss_study_read_scenarios(job->study, ss_study_category(job->study, job->place), 0, 1,
                                   first, err));
    job->playing.plan = first->items[0]->map;
    ss_packet packet;
    SS_TRY(ss_playback_pack_plan(job->playing.plan, &packet, err));
    ss_name name;
    snprintf(name.text, sizeof name.text, "%s%zu/plan", job->options->prefix, job->place);
    ss_page_add(page, name.text, &packet);
    free(packet.text);
    return SS_OK;
}

static ss_status add_all(FILE *page, replay_job *job, const ss_table *listed,
                         ss_scenario_list *first, ss_error *err)
{
    if (ss_table_rows(listed) > 0 &&
        ss_is_on_floor_plan(job->study, ss_study_category(job->study, job->place)))
        SS_TRY(add_plan(page, job, first, err));
    if (job->options->trouble && first->count > 0 && first->items[0]->agent_count <= MOST_AGENTS)
        SS_TRY(queue_places(page, job, job->options->trouble, err));
    SS_TRY(queue_listed(page, job, listed, SIZE_MAX, true, err));
    SS_TRY(queue_listed(page, job, listed, job->options->hardest, false, err));
    return finish_batch(page, job, err);
}

ss_status ss_page_add_replays(FILE *page, ss_study *study, size_t place, const ss_table *listed,
                              const ss_replay_options *options, size_t *added, ss_error *err)
{
    size_t rows = ss_study_scenario_count(study, ss_study_category(study, place));
    replay_job job = {study,
                      place,
                      options,
                      .playing = {&options->algorithms, options->rules, .threads = 1},
                      .is_queued = calloc(rows + 1, sizeof(bool)),
                      .batch = calloc(BATCH_SIZE, sizeof(replay))};
    ss_scenario_list first = {0};
    ss_status status =
        job.batch && job.is_queued ? add_all(page, &job, listed, &first, err) : ss_fail_memory(err);
    *added += job.added;
    ss_scenario_list_free(&first);
    free(job.is_queued);
    free(job.batch);
    return status;
}
