#include "study/stages/screen.h"

#include "core/base/array.h"

#include <stdlib.h>

enum { BATCH = 32, ROUND = 256 * BATCH }; /* scenarios in one task, and between two sorts */

typedef struct candidate {
    double predicted;
    int64_t index;
} candidate;

typedef struct screening {
    const ss_job *job;
    const ss_job_part *part;
    candidate *items; /* those kept so far, then the round's */
    size_t count, capacity;
    size_t done, round; /* scenarios before this round, and in it */
} screening;

static ss_status predict_batch(void *context, size_t batch, ss_error *err)
{
    const screening *s = context;
    const ss_job *job = s->job;
    ss_predictor predictor = {.model = job->model};
    ss_status status = SS_OK;
    for (size_t i = batch * BATCH; status == SS_OK && i < (batch + 1) * BATCH && i < s->round;
         i++) {
        int64_t index = (int64_t)(s->part->first + s->done + i);
        ss_scenario *scenario = NULL;
        ss_prediction prediction = {0};
        status = ss_category_generate(s->part->recipe, job->options.seed, index, &scenario, err);
        if (status == SS_OK)
            status = ss_predict(&predictor, scenario, &prediction, err);
        ss_scenario_free(scenario);
        s->items[s->count + i] = (candidate){prediction.value, index};
        if (status == SS_OK)
            status = ss_progress(job->observer, "screening",
                                 (size_t)(s->part - job->parts) * job->options.count + s->done,
                                 job->part_count * job->options.count, err);
    }
    ss_predictor_free(&predictor);
    return status;
}

static int by_index(const void *a, const void *b)
{
    const candidate *left = a, *right = b;
    return (left->index > right->index) - (left->index < right->index);
}

static int hardest_first(const void *a, const void *b)
{
    const candidate *left = a, *right = b;
    if (left->predicted != right->predicted)
        return left->predicted > right->predicted ? -1 : 1;
    return by_index(a, b);
}

static ss_status keep_hardest(screening *s, size_t keep, ss_error *err)
{
    while (s->done < s->part->count) {
        s->round = s->part->count - s->done < ROUND ? s->part->count - s->done : ROUND;
        if (!SS_RESERVE(s->items, s->capacity, s->count + s->round))
            return ss_fail_memory(err);
        SS_TRY(ss_for_each((s->round + BATCH - 1) / BATCH, s->job->options.threads, predict_batch,
                           s, err));
        s->count += s->round;
        s->done += s->round;
        if (s->count >= 2 * keep || s->done == s->part->count) {
            qsort(s->items, s->count, sizeof *s->items, hardest_first);
            s->count = keep;
        }
    }
    return SS_OK;
}

ss_status ss_screen_part(const ss_job *job, ss_job_part *part, ss_error *err)
{
    size_t keep = job->options.keep;
    screening s = {.job = job, .part = part};
    ss_status status = keep_hardest(&s, keep, err);
    if (status == SS_OK && (!s.items || !(part->indices = calloc(keep, sizeof *part->indices))))
        status = ss_fail_memory(err);
    if (status == SS_OK) {
        qsort(s.items, keep, sizeof *s.items, by_index);
        for (size_t i = 0; i < keep; i++)
            part->indices[i] = s.items[i].index;
        part->first = 0;
        part->count = keep;
    }
    free(s.items);
    return status;
}
