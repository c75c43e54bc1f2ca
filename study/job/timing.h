/* SteerPlex's performance measure: CPU time for each agent step, by complexity cluster. */
#ifndef SS_STUDY_JOB_TIMING_H
#define SS_STUDY_JOB_TIMING_H

#include "study/job/job.h"

/** Stores results/ALGORITHM/step_time for the job's algorithms and categories, which must be rated.
 *  The main pass steps several scenarios at once, so it cannot time them separately. Instead an
 *  evenly spaced sample of each cluster is run again, on one thread. */
ss_status ss_timing_store(const ss_job *job, ss_error *err);

#endif
