/* Reading a category's stored ratings and analysis without naming their datasets. */
#ifndef SS_STUDY_STORED_COLUMNS_H
#define SS_STUDY_STORED_COLUMNS_H

#include "io/study/file.h"

/** Each has one value for each scenario; SS_STORED_FEATURES has SS_FEATURE_COUNT values. */
typedef enum ss_stored_column {
    SS_STORED_INDEX,
    SS_STORED_FEATURES,
    SS_STORED_COMPLEXITY,
    SS_STORED_PREDICTED,
    SS_STORED_PANEL_QUALITY,
    SS_STORED_CLUSTER
} ss_stored_column;

bool ss_stored_has(ss_study *study, const char *category, ss_stored_column column);

/** Reads the whole column, and fails if it is not stored. Free *values. */
ss_status ss_stored_read(ss_study *study, const char *category, ss_stored_column column,
                         double **values, ss_error *err);

/** Reads the SS_FEATURE_COUNT weights, and as many eigenvalues, of a rated category. */
ss_status ss_stored_weighting(ss_study *study, const char *category, double *weights,
                              double *eigenvalues, ss_error *err);

/** Gives the number of scenarios in the failure set of an analysed category. */
ss_status ss_stored_failure_count(ss_study *study, const char *category, size_t *count,
                                  ss_error *err);

#endif
