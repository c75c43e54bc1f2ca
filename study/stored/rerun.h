/* Finding the built-in algorithm that produced stored results, in order to run it again. */
#ifndef SS_STUDY_STORED_RERUN_H
#define SS_STUDY_STORED_RERUN_H

#include "io/study/file.h"
#include "sim/algorithm.h"

/** Appends the built-in algorithm whose results are stored under that name. Returns false for any
 *  other name, such as a user's or a plug-in's. It never loads a plug-in. */
bool ss_rerun_add(const char *stored_name, ss_algorithm_list *list);

/** Appends each built-in algorithm whose results in the category this program would reproduce. */
void ss_rerun_add_current(ss_study *study, const char *category, ss_algorithm_list *list);

#endif
