/* The table that `curate` returns. */
#ifndef SS_STUDY_CURATE_SUMMARY_H
#define SS_STUDY_CURATE_SUMMARY_H

#include "io/study/file.h"
#include "study/curate/choose.h"

/** A row for each category that was tried: what became of its candidates, and how the algorithms
 *  do on those that were kept. The study holds the choice, with its results. */
ss_status ss_curation_summary(const ss_hard_choice *choice, ss_study *study, ss_table **table,
                              ss_error *err);

#endif
