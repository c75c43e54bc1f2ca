/* Choosing a few of a study's hard scenarios so that they cover its families. */
#ifndef SS_STUDY_STAGES_DIVERSE_H
#define SS_STUDY_STAGES_DIVERSE_H

#include "analyze/sets/sets.h"
#include "study/stages/picks.h"

enum { SS_MAX_DIVERSE = 100000 };

/** Whether the picks will come from all of a hard set, and not only from its sets. */
bool ss_diverse_takes_whole(const ss_job *job, ss_study *study);

/** Picks job->options.diverse scenarios in all from the wanted sets of `study`, or as many as there
 *  are. The job's parts take turns; one that gets none is dropped from the job. *picks has an entry
 *  for each part that is left; free it with ss_picks_free whether or not this fails. */
ss_status ss_diverse_choose(ss_job *job, ss_study *study, const bool wanted[SS_SET_REST],
                            ss_picks **picks, ss_error *err);

/** `count` is the job's number of parts. Accepts NULL. */
void ss_picks_free(ss_picks *picks, size_t count);

#endif
