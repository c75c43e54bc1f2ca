/* Choosing a few scenarios that stand for a whole hard set. */
#ifndef SS_STUDY_STAGES_PROPORTIONAL_H
#define SS_STUDY_STAGES_PROPORTIONAL_H

#include "study/stages/picks.h"

/** Picks job->options.diverse scenarios in all, or every one, and fills `picks` for each part.
 *  Categories and agent counts get their proportional shares. Within those, each pick keeps the
 *  stored algorithms' clean shares nearest to the whole set's. */
ss_status ss_pick_proportional(const ss_job *job, ss_study *study, ss_picks *picks, ss_error *err);

#endif
