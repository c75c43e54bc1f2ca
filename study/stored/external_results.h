/* Storing the results of an algorithm that ran outside the library. */
#ifndef SS_STUDY_STORED_EXTERNAL_RESULTS_H
#define SS_STUDY_STORED_EXTERNAL_RESULTS_H

#include "core/motion/outcome.h"
#include "io/study/file.h"

/** Stores outcomes[repeats][count] for a category, in a study opened for editing. Fails if `count`
 *  is not the number of rows, or if the algorithm already has results and `force` is false. */
ss_status ss_store_external_results(ss_study *study, const char *category, const char *algorithm,
                                    const ss_outcome *outcomes, size_t count, size_t repeats,
                                    bool force, ss_error *err);

/** Fails if another study has replaced the file between its opening as `read` and as `edited`. */
ss_status ss_check_same_scenarios(ss_study *read, ss_study *edited, const char *category,
                                  ss_error *err);

#endif
