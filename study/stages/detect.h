/* The stage that counts behaviours in a study's failure and challenge sets. */
#ifndef SS_STUDY_STAGES_DETECT_H
#define SS_STUDY_STAGES_DETECT_H

#include "analyze/behaviour/episodes.h"

typedef struct ss_detect_options {
    const ss_rules *rules;
    bool custom_rules;      /* other than the built-in ones, so that stored counts will not do */
    const char *algorithms; /* a list with commas; NULL for those that have results */
    const char *categories; /* likewise; NULL for all that have sets */
    int threads;            /* at least 1 */
    bool force;             /* counts again what is stored already */
} ss_detect_options;

/** Runs each algorithm again on those scenarios, and stores what study/tables/behaviours.h reads.
 */
ss_status ss_detect_in_study(const char *path, const ss_detect_options *options,
                             const ss_observer *observer, ss_error *err);

#endif
