/* The attributes that mark a category as searched, and making it again from them. */
#ifndef SS_STUDY_SEARCH_SEARCH_ATTRIBUTES_H
#define SS_STUDY_SEARCH_SEARCH_ATTRIBUTES_H

#include "io/study/file.h"
#include "study/search/search_rounds.h"

/** Stores the plan's algorithms, budget and number to keep. */
ss_status ss_search_attributes_write(ss_study *study, const char *category,
                                     const ss_search_rounds_plan *plan, ss_error *err);

/** Repeats the search from the category's attributes, at the cost of its whole budget. Scenario
 *  INDEX is then hunt->pool.members[INDEX].scenario. Each algorithm must be built in.
 *  Free the hunt whether or not this fails. */
ss_status ss_search_attributes_read(ss_study *study, const char *category, int threads,
                                    const ss_observer *observer, ss_search_rounds *hunt,
                                    ss_error *err);

#endif
