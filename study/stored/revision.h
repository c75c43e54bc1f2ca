/* Which revision of an algorithm made stored results (see ss_algorithm_revision). */
#ifndef SS_STUDY_STORED_REVISION_H
#define SS_STUDY_STORED_REVISION_H

#include "core/text/table.h"
#include "io/study/file.h"
#include "sim/algorithm.h"

/** Marks the algorithm's results in a category with its revision. */
ss_status ss_revision_store(ss_study *study, const char *category, const ss_algorithm *algorithm,
                            ss_error *err);

/** Whether the results are a user's own, under a name that a built-in algorithm took after release
 *  1.0.0, such as "hrvo". The built-in algorithm's results always have a revision; these do not. */
bool ss_is_namesake(ss_study *study, const char *category, const char *algorithm);

/** Results that were stored with no revision are revision 1; a namesake's are revision 0. */
int64_t ss_revision_stored(ss_study *study, const char *category, const char *algorithm);

/** This program's revision of the algorithm with that stored name; 0 if it is not built in. */
int64_t ss_revision_built_in(const char *algorithm);

/** Whether there are results under a built-in algorithm's name that this program would not
 *  reproduce: those of another revision, or of a namesake. */
bool ss_revision_differs(ss_study *study, const char *category, const char *algorithm);

/** Copies the stored revisions of some algorithms into an attribute of `group`, to record what the
 *  group was made from even if their results are replaced later. */
ss_status ss_revisions_record(ss_study *study, const char *category, const char *group,
                              const char *key, const char *const *algorithms, size_t count,
                              ss_error *err);

/** Whether such an attribute, which may be missing, holds this program's revisions. */
bool ss_revisions_match(ss_attribute recorded, const char *const *algorithms, size_t count);

/** Adds a note for each algorithm whose results differ in revision from this program, and for sets
 *  that such a revision cut. */
void ss_revisions_note(ss_study *study, ss_table *table);

/** Gives those notes as warnings. */
ss_status ss_revisions_warn(ss_study *study, const ss_observer *observer, ss_error *err);

#endif
