/* The stage that counts behaviours in a study's failure and challenge sets. */
#ifndef SS_STUDY_STAGES_DETECT_H
#define SS_STUDY_STAGES_DETECT_H

#include "study/stages/detect_file.h"

/** Runs each algorithm again on those scenarios, and stores the counts for the table of behaviours.
 *  options->threads is at least 1. */
ss_status ss_detect_in_study(const char *path, const ss_rules *rules,
                             const ss_detect_options *options, const ss_observer *observer,
                             ss_error *err);

#endif
