/* Going on with a run that was stopped. Its journal holds its settings, then each finished block.
 */
#ifndef SS_STUDY_JOB_RESUME_H
#define SS_STUDY_JOB_RESUME_H

#include "study/job/job.h"

/** Opens the job's journal. One that is there is kept if the options ask to resume, and must then
 *  have the same settings, unless they also force. */
ss_status ss_resume_open_journal(ss_job *job, const char *path, ss_error *err);

/** For a run that had finished after all: opens its study for reading, if it is what the job would
 *  make. So a batch script can always ask to resume. */
ss_status ss_resume_open_finished(ss_job *job, const char *path, ss_error *err);

#endif
