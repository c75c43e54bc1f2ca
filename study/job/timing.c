#include "study/job/timing.h"

#include "analyze/stats/kmeans.h"
#include "io/study/rows/scenarios.h"
#include "study/parallel/dispatch.h"

#include <stdlib.h>
#include <time.h>

enum { SAMPLE = 256 };

typedef struct timer {
    const ss_job *job;
    const char *category;
    size_t rows;
    uint8_t *clusters;                   /* [rows] */
    double (*seconds)[SS_CLUSTER_COUNT]; /* [algorithms] */
} timer;

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static ss_status read_sample(const timer *t, size_t cluster, ss_scenario_list *sample, size_t *cost,
                             ss_error *err)
{
    size_t members = 0, seen = 0;
    for (size_t row = 0; row < t->rows; row++)
        members += t->clusters[row] == cluster;
    size_t stride = (members + SAMPLE - 1) / SAMPLE;
    for (size_t row = 0; row < t->rows && *cost < SS_BLOCK_COST; row++) {
        if (t->clusters[row] != cluster || seen++ % stride != 0)
            continue;
        SS_TRY(ss_study_read_scenarios(t->job->study, t->category, row, 1, sample, err));
        ss_scenario *added = sample->items[sample->count - 1];
        SS_TRY(ss_scenario_plan(added, err));
        *cost += ss_scenario_cost(added->agent_count, added->map->obstacle_count);
    }
    return SS_OK;
}

static ss_status time_sample(const timer *t, size_t cluster, const ss_scenario_list *sample,
                             size_t cost, ss_error *err)
{
    /* Repeat a small cluster to fill the vector lanes; empty lanes would make it seem slow. */
    ss_scenario *batch[SAMPLE];
    ss_outcome outcomes[SAMPLE];
    size_t count = 0, spent = 0;
    do {
        for (size_t i = 0; i < sample->count; i++)
            batch[count++] = sample->items[i];
        spent += cost;
    } while (count + sample->count <= SAMPLE && spent + cost <= SS_BLOCK_COST);

    for (size_t a = 0; a < t->job->algorithms.count; a++) {
        SS_TRY(ss_progress(t->job->observer, "timing", 0, 0, err));
        double began = cpu_seconds();
        SS_TRY(ss_run_batch(batch, count, t->job->algorithms.items[a], 1, NULL, outcomes, err));
        double seconds = cpu_seconds() - began;
        uint64_t steps = 0;
        for (size_t i = 0; i < count; i++)
            steps += outcomes[i].agent_steps;
        t->seconds[a][cluster] = steps ? seconds / (double)steps : 0;
    }
    return SS_OK;
}

/* An extract's clusters are those of the study that it came from. */
static ss_status find_clusters(const timer *t, const double *scores, ss_error *err)
{
    const ss_dataset stored = {.name = "analysis/cluster", .type = SS_BYTE};
    if (!ss_study_has(t->job->study, t->category, stored.name))
        return ss_kmeans_1d(scores, t->rows, SS_CLUSTER_COUNT, t->clusters, err);
    return ss_study_read(t->job->study, t->category, stored, 0, t->rows, t->clusters, err);
}

static ss_status time_clusters(const timer *t, const double *scores, ss_error *err)
{
    SS_TRY(find_clusters(t, scores, err));
    size_t count = 0;
    for (size_t row = 0; row < t->rows; row++)
        count = t->clusters[row] < count ? count : t->clusters[row] + 1U;
    count = count < SS_CLUSTER_COUNT ? count : SS_CLUSTER_COUNT;
    for (size_t cluster = 0; cluster < count; cluster++) {
        ss_scenario_list sample = {0};
        size_t cost = 0;
        ss_status status = read_sample(t, cluster, &sample, &cost, err);
        if (status == SS_OK && sample.count > 0)
            status = time_sample(t, cluster, &sample, cost, err);
        ss_scenario_list_free(&sample);
        SS_TRY(status);
    }
    for (size_t a = 0; a < t->job->algorithms.count; a++) {
        ss_name name = ss_result_name(ss_algorithm_name(t->job->algorithms.items[a]), "step_time");
        SS_TRY(ss_study_write(t->job->study, t->category, (ss_dataset){name.text, SS_REAL, 0, "s"},
                              count, t->seconds[a], err));
    }
    return SS_OK;
}

ss_status ss_timing_store(const ss_job *job, ss_error *err)
{
    ss_status status = SS_OK;
    for (size_t i = 0; i < job->part_count && status == SS_OK; i++) {
        const ss_job_part *part = &job->parts[i];
        double *scores = NULL;
        SS_TRY(ss_study_read_column(job->study, part->name, "complexity/score", 0, &scores, err));
        const timer t = {job, part->name, part->count, malloc(part->count + 1),
                         calloc(job->algorithms.count, sizeof *t.seconds)};
        status = t.clusters && t.seconds ? time_clusters(&t, scores, err) : ss_fail_memory(err);
        free(t.seconds);
        free(t.clusters);
        free(scores);
    }
    return status;
}
