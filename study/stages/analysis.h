/* The analysis stage: panel quality, the failure and challenge sets, and clusters. */
#ifndef SS_STUDY_STAGES_ANALYSIS_H
#define SS_STUDY_STAGES_ANALYSIS_H

#include "core/text/table.h"
#include "study/job/job.h"
#include "study/stored/panel.h"

#include <steerspace/study.h>

/** Like ss_analyze, but skips analysed categories, and writes nothing if all are analysed. */
ss_status ss_analysis_complete(const char *study, const ss_study_options *options,
                               const ss_observer *observer, ss_error *err);

/** Analyses each part that has results. */
ss_status ss_job_analyze(ss_job *job, ss_error *err);

#endif
