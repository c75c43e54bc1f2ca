/* The attributes that record how a category was searched, and repeating the search from them. */
#ifndef SS_STUDY_SEARCH_SEARCH_ATTRIBUTES_H
#define SS_STUDY_SEARCH_SEARCH_ATTRIBUTES_H

#include "io/study/file.h"
#include "study/search/search_rounds.h"

/** Stores the plan's algorithms, budget and number to keep, and the protocol of robots. */
ss_status ss_search_attributes_write(ss_study *study, const char *category,
                                     const ss_search_rounds_plan *plan, ss_error *err);

/** Repeats the search from the category's attributes, which costs its whole budget. Scenario INDEX
 * is then result->pool.members[INDEX].scenario. Each algorithm must be built in. Free the result
 * even after a failure. */
ss_status ss_search_attributes_read(ss_study *study, const char *category, int threads,
                                    const ss_observer *observer, ss_search_rounds *result,
                                    ss_error *err);

#endif
