/* Checking a study by making it again (docs/verify.md). */
#ifndef SS_STUDY_VERIFY_VERIFY_H
#define SS_STUDY_VERIFY_VERIFY_H

#include "core/text/table.h"

enum { SS_VERIFY_SAMPLE = 1000 };

typedef struct ss_verify_options {
    const char *categories; /* a list with commas, or NULL for all */
    /** Runs every scenario again, and makes again what an extract, a screening or a search was
     *  chosen from. */
    bool all;
    size_t sample; /* otherwise so many scenarios of each category are run again, */
    uint64_t seed; /* and this chooses them */
    int threads;   /* at least 1 */
} ss_verify_options;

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
