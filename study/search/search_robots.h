/* Storing and tabulating what a search has found, if it ran robots. */
#ifndef SS_STUDY_SEARCH_SEARCH_ROBOTS_H
#define SS_STUDY_SEARCH_SEARCH_ROBOTS_H

#include "study/job/job.h"
#include "study/search/search_rounds.h"

/** An empty table for the rows of the robots, which share a protocol. */
ss_table *ss_search_robots_table(const ss_algorithm_list *robots);

/** Runs the robots on the scenarios, which have been stored. Stores their results and runs, and
 * adds a row for each robot. Warns if an episode does not end as it did in the search. */
ss_status ss_search_store_robots(const ss_job *job, const char *category,
                                 const ss_algorithm_list *robots, const ss_search_rounds *found,
                                 ss_table *table, ss_error *err);

/** For the job's policy, which has `others` and whose results have been stored: runs it again, and
 *  stores its protocol and its measures as a robot. */
ss_status ss_search_store_stepped(const ss_job *job, const char *category, const ss_pool *pool,
                                  ss_error *err);

#endif
