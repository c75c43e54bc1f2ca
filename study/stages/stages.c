/* The stages that add to a study: complexity, and simulate. */
#include "study/job/job.h"
#include "study/job/keep_runs.h"
#include "study/job/stage_tables.h"
#include "study/job/timing.h"
#include "study/parallel/options.h"
#include "study/stages/robots.h"
#include "study/stored/revision.h"

static ss_status edit_study(ss_job *job, const char *path, ss_error *err)
{
    if (ss_team_follows())
        SS_TRY(ss_study_open(path, &job->study, err));
    else
        SS_TRY(ss_study_edit(path, job->options.threads, &job->study, err));
    return ss_job_add_stored_parts(job, job->study, err);
}

static size_t count_analysed(const ss_job *job)
{
    size_t count = 0;
    for (size_t i = 0; i < job->part_count; i++)
        count += ss_study_has(job->study, job->parts[i].name, "analysis/quality");
    return count;
}

static ss_status run_and_warn(ss_job *job, const char *activity, ss_error *err)
{
    size_t analysed = count_analysed(job);
    SS_TRY(ss_job_run(job, activity, err));
    if (count_analysed(job) < analysed)
        ss_warn(job->observer, "this outdates the analysis; 'steerspace analyze %s' makes it again",
                ss_study_path(job->study));
    return SS_OK;
}

static ss_status rate(ss_job *job, const char *path, ss_table **table, ss_error *err)
{
    SS_TRY(ss_job_parse_rating(job, err));
    SS_TRY(edit_study(job, path, err));
    for (size_t i = 0; i < job->part_count; i++)
        job->parts[i].rate = true;
    SS_TRY(run_and_warn(job, "rating", err));
    return ss_weights_table(job, table, err);
}

ss_status ss_rate(const char *study, const ss_study_options *options, const ss_observer *observer,
                  ss_table **table, ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(study);
    ss_job job = ss_job_begin(options, observer, table);
    return ss_job_end(&job, rate(&job, study, table, err), table, err);
}

static ss_status refuse_stored_results(const ss_job *job, const char *category, ss_error *err)
{
    for (size_t i = 0; i < job->algorithms.count; i++) {
        const char *algorithm = ss_algorithm_name(job->algorithms.items[i]);
        if (ss_study_has_results(job->study, category, algorithm))
            return ss_fail(err, SS_EINPUT,
                           "%s already has results of %s for %s; use --force to replace them",
                           ss_study_path(job->study), algorithm, category);
    }
    return SS_OK;
}

static ss_status simulate(ss_job *job, const char *path, ss_table **table, ss_error *err)
{
    SS_TRY(ss_job_parse_algorithms(job, err));
    SS_TRY(edit_study(job, path, err));
    for (size_t i = 0; i < job->part_count; i++) {
        ss_job_part *part = &job->parts[i];
        if (!job->options.force && !ss_team_follows()) /* a slow follower may see new results */
            SS_TRY(refuse_stored_results(job, part->name, err));
        /* Timings are reported by complexity cluster, so they need scores. */
        part->rate =
            job->options.timing && !ss_study_has(job->study, part->name, "complexity/score");
    }
    SS_TRY(run_and_warn(job, "simulating", err));
    SS_TRY(ss_job_keep_runs(job, &job->algorithms, err));
    if (job->options.timing)
        SS_TRY(ss_timing_store(job, err));
    if (!ss_team_follows())
        SS_TRY(ss_revisions_warn(job->study, job->observer, err));
    return ss_results_table(job, table, err);
}

ss_status ss_simulate(const char *study, const ss_study_options *options,
                      const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_TRY(ss_check_stage(options, table, err));
    SS_NEED(study);
    ss_job job = ss_job_begin(options, observer, table);
    if (job.options.robot)
        return ss_robots_simulate(study, &job.options, observer, table, err);
    if (job.options.policy)
        return ss_fail(err, SS_EUSAGE,
                       "a policy needs the option robot here; otherwise use a stepper");
    return ss_job_end(&job, simulate(&job, study, table, err), table, err);
}
