/* Choosing a few of a study's hard scenarios so that they cover its families. */
#ifndef SS_STUDY_STAGES_DIVERSE_H
#define SS_STUDY_STAGES_DIVERSE_H

#include "analyze/sets/sets.h"
#include "study/job/job.h"

enum { SS_MAX_DIVERSE = 100000 };

/** The scenarios picked from one category. */
typedef struct ss_picks {
    size_t *rows; /* in the order in which they were picked */
    size_t count;
    size_t families; /* the number of families in the wanted sets */
} ss_picks;

/** Picks job->options.diverse scenarios in all from the wanted sets of `study`, or as many as there
 *  are. The job's parts take turns; one that gets none is dropped from the job. *picks has an entry
 *  for each part that is left; free it with ss_picks_free whether or not this fails. */
ss_status ss_diverse_choose(ss_job *job, ss_study *study, const bool wanted[SS_SET_REST],
                            ss_picks **picks, ss_error *err);

/** `count` is the job's number of parts. Accepts NULL. */
void ss_picks_free(ss_picks *picks, size_t count);

#endif
