#include "study/job/keep_runs.h"

#include "io/study/rows/scenarios.h"
#include "study/parallel/dispatch.h"
#include "study/runs/keeper.h"

#include <stdlib.h>

/* A run that is made again must end this near to its stored quality to count as the same run. */
#define SAME_QUALITY 1e-3

typedef struct keeping {
    const ss_job *job;
    const char *category;
    const ss_algorithm *algorithm;
    ss_keeper *keeper;
    double *quality; /* as stored, for each scenario */
    const size_t *rows;
    size_t count;
    _Atomic size_t done, differing;
} keeping;

static ss_status offer_run(keeping *k, size_t row, ss_scenario *scenario, ss_error *err)
{
    ss_trajectory run = {0};
    ss_outcome outcome;
    SS_TRY(ss_scenario_plan(scenario, err));
    ss_status status = ss_run_trace(scenario, k->algorithm, 1, NULL, &run, &outcome, err);
    if (status == SS_OK && fabs(outcome.quality - k->quality[row]) > SAME_QUALITY)
        k->differing++;
    else if (status == SS_OK)
        status = ss_keeper_offer(k->keeper, row, k->quality[row], &run, err);
    ss_trajectory_free(&run);
    return status;
}

static ss_status run_again(void *context, size_t place, ss_error *err)
{
    keeping *k = context;
    ss_scenario_list list = {0};
    ss_status status =
        ss_study_read_scenarios(k->job->study, k->category, k->rows[place], 1, &list, err);
    if (status == SS_OK && list.items[0]->agent_count <= SS_KEPT_AGENTS)
        status = offer_run(k, k->rows[place], list.items[0], err);
    ss_scenario_list_free(&list);
    SS_TRY(status);
    return ss_progress(k->job->observer, "keeping trajectories", ++k->done, k->count, err);
}

static ss_status keep(keeping *k, ss_error *err)
{
    const ss_job *job = k->job;
    const char *name = ss_algorithm_name(k->algorithm);
    SS_TRY(ss_keeper_create(job->study, k->category, job->options.panel, &k->keeper, err));
    SS_TRY(ss_keeper_choose(k->keeper, job->study, name, &k->rows, &k->count, err));
    SS_TRY(ss_study_read_column(job->study, k->category, ss_result_name(name, "quality").text, 0,
                                &k->quality, err));
    SS_TRY(ss_for_each(k->count, job->options.threads, run_again, k, err));
    if (k->differing > 0)
        ss_warn(job->observer,
                "%s: %zu of %zu runs of %s ended differently when they were made again, so their "
                "trajectories are not kept",
                k->category, (size_t)k->differing, k->count, name);
    return ss_keeper_store(k->keeper, job->study, name, err);
}

ss_status ss_job_keep_runs(const ss_job *job, const ss_algorithm_list *algorithms, ss_error *err)
{
    for (size_t a = 0; a < algorithms->count && !ss_team_follows(); a++)
        for (size_t i = 0; !ss_algorithm_is_built_in(algorithms->items[a]) && i < job->part_count;
             i++) {
            keeping k = {job, job->parts[i].name, .algorithm = algorithms->items[a]};
            ss_status status = keep(&k, err);
            ss_keeper_free(k.keeper);
            free(k.quality);
            SS_TRY(status);
        }
    return SS_OK;
}
