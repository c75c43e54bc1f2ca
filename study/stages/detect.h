/* The stage that counts behaviours in a study's hard sets. */
#ifndef SS_STUDY_STAGES_DETECT_H
#define SS_STUDY_STAGES_DETECT_H

#include "analyze/behaviour/episodes.h"

#include <steerspace/judge.h>

/** Runs each algorithm again on the failure and challenge sets, and stores the counts for the table
 * of behaviours. options->threads is at least 1. *table gets the stored counts, and what robots do
 * when they fail. */
ss_status ss_detect_in_study(const char *path, const ss_rules *rules,
                             const ss_detect_options *options, const ss_observer *observer,
                             ss_table **table, ss_error *err);

#endif
