/* Choosing some of a study's categories by name. */
#ifndef SS_STUDY_STORED_CATEGORY_CHOICE_H
#define SS_STUDY_STORED_CATEGORY_CHOICE_H

#include "io/study/file.h"

/** Sets (*chosen)[place] for each category in a list with commas, or for all if that is NULL.
 *  An unknown name is SS_EUSAGE, with a suggestion. Free *chosen. */
ss_status ss_choose_categories(ss_study *study, const char *names, bool **chosen, ss_error *err);

#endif
