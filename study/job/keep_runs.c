#include "study/job/keep_runs.h"

#include "io/study/rows/scenarios.h"
#include "study/parallel/dispatch.h"
#include "study/parallel/policy.h"
#include "study/runs/keeper.h"

#include <stdlib.h>

/* A run that is made again must end this near to its stored quality to count as the same run. */
#define SAME_QUALITY 1e-3

enum { POLICY_BATCH = 128 }; /* scenarios; each call of a policy may be slow */

typedef struct keeping {
    const ss_job *job;
    const char *category;
    const ss_algorithm *algorithm;
    ss_keeper *keeper;
    double *quality; /* as stored, for each scenario */
    const size_t *rows;
    size_t count, at_once;
    _Atomic size_t done, differing;
} keeping;

/* A run with no tracks tells the keeper that it was too large. */
static ss_status offer(keeping *k, size_t row, const ss_trajectory *run, const ss_outcome *outcome,
                       ss_error *err)
{
    if (run->count > 0 && fabs(outcome->quality - k->quality[row]) > SAME_QUALITY)
        k->differing++;
    else
        SS_TRY(ss_keeper_offer(k->keeper, row, k->quality[row], run, err));
    return ss_progress(k->job->observer, "keeping trajectories", ++k->done, k->count, err);
}

/* Reads the planned scenarios of some of the rows, and leaves out those that are too large. */
static ss_status read_rows(keeping *k, size_t first, size_t end, ss_scenario_list *list,
                           size_t *rows, ss_error *err)
{
    for (const size_t *row = k->rows + first; row < k->rows + end; row++) {
        SS_TRY(ss_study_read_scenarios(k->job->study, k->category, *row, 1, list, err));
        ss_scenario *scenario = list->items[list->count - 1];
        rows[list->count - 1] = *row;
        if (scenario->agent_count <= SS_KEPT_AGENTS) {
            SS_TRY(ss_scenario_plan(scenario, err));
            continue;
        }
        ss_scenario_free(list->items[--list->count]);
        SS_TRY(offer(k, *row, &(ss_trajectory){0}, NULL, err));
    }
    return SS_OK;
}

static ss_status run_again(void *context, size_t place, ss_error *err)
{
    keeping *k = context;
    size_t first = place * k->at_once, rows[POLICY_BATCH];
    size_t end = first + k->at_once < k->count ? first + k->at_once : k->count;
    const ss_policy *policy = ss_algorithm_policy(k->algorithm);
    ss_scenario_list list = {0};
    ss_trajectory runs[POLICY_BATCH] = {0};
    ss_outcome outcomes[POLICY_BATCH];
    ss_status status = read_rows(k, first, end, &list, rows, err);
    if (status == SS_OK && list.count > 0)
        status =
            policy ? ss_policy_run(policy, list.items, list.count, NULL, runs, outcomes, NULL, err)
                   : ss_run_trace(list.items[0], k->algorithm, 1, NULL, runs, outcomes, err);
    for (size_t i = 0; i < list.count; i++) {
        if (status == SS_OK)
            status = offer(k, rows[i], &runs[i], &outcomes[i], err);
        ss_trajectory_free(&runs[i]);
    }
    ss_scenario_list_free(&list);
    return status;
}

static ss_status keep(keeping *k, ss_error *err)
{
    const ss_job *job = k->job;
    const char *name = ss_algorithm_name(k->algorithm);
    SS_TRY(ss_keeper_create(job->study, k->category, job->options.panel, &k->keeper, err));
    SS_TRY(ss_keeper_choose(k->keeper, job->study, name, &k->rows, &k->count, err));
    SS_TRY(ss_study_read_column(job->study, k->category, ss_result_name(name, "quality").text, 0,
                                &k->quality, err));
    k->at_once = ss_algorithm_policy(k->algorithm) ? POLICY_BATCH : 1;
    SS_TRY(ss_for_each((k->count + k->at_once - 1) / k->at_once, job->options.threads, run_again, k,
                       err));
    if (k->differing > 0)
        ss_warn(job->observer,
                "%s: %zu of %zu runs of %s ended differently when they were made again, so their "
                "trajectories are not kept",
                k->category, (size_t)k->differing, k->count, name);
    return ss_keeper_store(k->keeper, job->study, name, job->observer, err);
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
