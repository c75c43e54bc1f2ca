/* The tables that the stages return, with rows for each of the job's categories. Each function does
 * nothing if `table` is NULL. */
#ifndef SS_STUDY_JOB_STAGE_TABLES_H
#define SS_STUDY_JOB_STAGE_TABLES_H

#include "study/job/job.h"

/** How many scenarios, agents and obstacles. */
ss_status ss_contents_table(const ss_job *job, ss_table **table, ss_error *err);

/** The weights, and where they come from. */
ss_status ss_weights_table(const ss_job *job, ss_table **table, ss_error *err);

/** The measures of each of the job's algorithms, with any timings. */
ss_status ss_results_table(const ss_job *job, ss_table **table, ss_error *err);

/** The analysis of a study that has one, with a note on its weights; else its contents. */
ss_status ss_closing_table(const ss_job *job, ss_table **table, ss_error *err);

#endif
