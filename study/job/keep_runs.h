/* Keeping the trajectories of a job's algorithms that are not built in. */
#ifndef SS_STUDY_JOB_KEEP_RUNS_H
#define SS_STUDY_JOB_KEEP_RUNS_H

#include "study/job/job.h"

/** Runs each such algorithm again on the scenarios whose runs are kept (study/runs/keeper.h), and
 *  stores them. Call it once the results, and any analysis, are stored. */
ss_status ss_job_keep_runs(const ss_job *job, const ss_algorithm_list *algorithms, ss_error *err);

#endif
