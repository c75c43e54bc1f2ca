/* Storing the results of an algorithm that ran outside the library. */
#ifndef SS_STUDY_STORED_EXTERNAL_RESULTS_H
#define SS_STUDY_STORED_EXTERNAL_RESULTS_H

#include "core/motion/outcome.h"
#include "io/study/file.h"

/** Stores an outcome for each row of a category, in a study that is being edited. Refuses any other
 *  count, and without `force`, a name that has results. */
ss_status ss_store_external_results(ss_study *study, const char *category, const char *algorithm,
                                    const ss_outcome *outcomes, size_t count, bool force,
                                    ss_error *err);

#endif
