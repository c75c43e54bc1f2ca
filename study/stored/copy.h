/* Copying scenarios and their datasets from one study to another. */
#ifndef SS_STUDY_STORED_COPY_H
#define SS_STUDY_STORED_COPY_H

#include "io/study/file.h"

typedef struct ss_copy {
    ss_study *from, *to;
    const char *category; /* the same in both studies */
    const size_t *rows;   /* ascending; NULL for the first `count` rows */
    size_t count;
    const ss_observer *observer; /* used only to check for cancellation */
} ss_copy;

/** Appends the rows' scenarios, and passes on the data that users have added to the study. */
ss_status ss_copy_scenarios(const ss_copy *copy, ss_error *err);

/** Appends the rows of a dataset that has one for each scenario. */
ss_status ss_copy_column(const ss_copy *copy, const char *name, ss_error *err);

/** Copies the attributes of a dataset or group, or of the category if `name` is NULL. Skips those
 *  whose key begins with `except`, which may be NULL. */
ss_status ss_copy_attributes(const ss_copy *copy, const char *name, const char *except,
                             ss_error *err);

/** Whether a dataset, such as "results/orca/quality", has a row for each scenario. */
bool ss_is_column(ss_study *study, const char *category, const char *name);

/** Fails if `output` and `input` are the same file. */
ss_status ss_refuse_same_file(const char *output, const char *input, ss_error *err);

#endif
