/* Screening: of many generated scenarios, keeping those that are predicted to be hardest. */
#ifndef SS_STUDY_STAGES_SCREEN_H
#define SS_STUDY_STAGES_SCREEN_H

#include "study/job/job.h"

/** Narrows a part that has a recipe to the `options.keep` of its scenarios that the job's model
 *  rates hardest; of equal ones, the first. The memory needed grows with those that are kept. */
ss_status ss_screen_part(const ss_job *job, ss_job_part *part, ss_error *err);

#endif
