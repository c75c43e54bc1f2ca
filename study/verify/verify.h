/* Checking a study by recomputing its contents (docs/verify.md). */
#ifndef SS_STUDY_VERIFY_VERIFY_H
#define SS_STUDY_VERIFY_VERIFY_H

#include "core/text/table.h"

typedef struct ss_verify_options {
    const char *categories; /* a list with commas, or NULL for all */
    /** Simulates every scenario again, and repeats the study, screening or search that the
     *  scenarios were chosen from. */
    bool all;
    size_t sample; /* without `all`, the number of scenarios simulated in each category */
    uint64_t seed; /* chooses the sample */
    int threads;   /* 0 for all cores */
} ss_verify_options;

#define SS_VERIFY_DEFAULTS ((ss_verify_options){.sample = 1000, .seed = 1})

typedef struct ss_verification {
    ss_table *summary;     /* a row for each category; its notes say what was not checked */
    ss_table *differences; /* the first few of each category */
    size_t count;          /* of all differences */
} ss_verification;

/** Only reads the study, and never loads a plug-in. Damage counts as a difference, unless the file
 *  cannot be opened at all. */
ss_status ss_verify(const char *path, const ss_verify_options *options, const ss_observer *observer,
                    ss_verification *found, ss_error *err);

#endif
