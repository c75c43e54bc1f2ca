/* Scoring a trajectory file, or a folder of them (docs/scoring.md). */
#ifndef SS_STUDY_SCORE_SCORE_H
#define SS_STUDY_SCORE_SCORE_H

#include "core/text/table.h"
#include "study/score/options.h"

/** *table has a row for each agent of a file, for each run of a folder, or with `store` for each
 *  category. With `store`, one file is treated as a folder that holds only that file. */
ss_status ss_score(const char *path, const ss_score_options *given, const ss_observer *observer,
                   ss_table **table, ss_error *err);

#endif
