/* Resuming a stopped run from its journal, which holds its settings and each finished block. */
#ifndef SS_STUDY_JOB_RESUME_H
#define SS_STUDY_JOB_RESUME_H

#include "study/job/job.h"

/** Opens the job's journal. An existing one is kept only with `resume`. If its settings differ,
 *  that is an error, unless `force` is set, which discards it. */
ss_status ss_resume_open_journal(ss_job *job, const char *path, ss_error *err);

/** Opens the study of a finished run for reading, and fails if the job's settings differ from it.
 *  This lets a batch script always pass --resume. */
ss_status ss_resume_open_finished(ss_job *job, const char *path, ss_error *err);

#endif
