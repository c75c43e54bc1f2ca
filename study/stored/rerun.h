/* Running again the algorithms that a study names. */
#ifndef SS_STUDY_STORED_RERUN_H
#define SS_STUDY_STORED_RERUN_H

#include "sim/algorithm.h"

/** Appends the built-in algorithm whose results stand under that name. False for any other name,
 *  such as a user's or a plug-in's; it never loads a plug-in. */
bool ss_rerun_add(const char *stored_name, ss_algorithm_list *list);

#endif
