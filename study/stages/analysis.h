/* The analysis stage: panel quality, the failure and challenge sets, and clusters. */
#ifndef SS_STUDY_STAGES_ANALYSIS_H
#define SS_STUDY_STAGES_ANALYSIS_H

#include "core/text/table.h"
#include "study/job/job.h"
#include "study/stored/panel.h"

#include <steerspace/study.h>

/** Stores analysis/ for a category of a study in a transaction; it must have some results.
 *  `panel` is a list of algorithms. If it is NULL, the panel is those of SS_DEFAULT_PANEL that have
 *  results, or else all that have. Without complexity there are no clusters. An extract keeps its
 *  sets and its panel. */
ss_status ss_analysis_store(ss_study *study, const char *category, const char *panel,
                            const ss_observer *observer, ss_error *err);

/** As ss_analyze, but leaves categories that are analysed, and then perhaps the file, alone. */
ss_status ss_analysis_complete(const char *study, const ss_study_options *options,
                               const ss_observer *observer, ss_error *err);

/** Analyses each part that has results. */
ss_status ss_job_analyze(ss_job *job, ss_error *err);

#endif
