/* Screening generates many scenarios and keeps those that are predicted to be hardest. */
#ifndef SS_STUDY_STAGES_SCREEN_H
#define SS_STUDY_STAGES_SCREEN_H

#include "study/job/job.h"

/** Reduces a part that has a recipe to the `options.keep` scenarios that the job's model rates
 *  hardest. Ties go to the lower index. Memory use grows with the number kept. */
ss_status ss_screen_part(const ss_job *job, ss_job_part *part, ss_error *err);

#endif
