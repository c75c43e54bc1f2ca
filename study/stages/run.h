/* Functions shared by the stages that generate scenarios from category specs. */
#ifndef SS_STUDY_STAGES_RUN_H
#define SS_STUDY_STAGES_RUN_H

#include "study/job/job.h"

/** Checks the options for generating, and adds a part for each category and spec that they name. */
ss_status ss_job_add_recipes(ss_job *job, bool rate, ss_error *err);

/** Adds the part's category to the study, with the version, spec, seed and any constraint. */
ss_status ss_job_describe_recipe(const ss_job *job, const ss_job_part *part, ss_error *err);

#endif
