/* A hard set's witnesses: for each scenario, a stored run that proves that it can be solved. */
#ifndef SS_STUDY_STORED_WITNESS_H
#define SS_STUDY_STORED_WITNESS_H

#include "core/motion/trajectory.h"
#include "io/study/file.h"

bool ss_has_witnesses(ss_study *study, const char *category);

/** Whether any category has witnesses. */
bool ss_is_hard_set(ss_study *study);

/** Reads the quality of each scenario's witness. Free *quality. */
ss_status ss_witness_read_quality(ss_study *study, const char *category, double **quality,
                                  ss_error *err);

/** Fills an empty trajectory with the witness of a row: track i is agent i, with a sample for each
 *  step from time 0. Free the trajectory even on failure. */
ss_status ss_witness_read(ss_study *study, const char *category, size_t row,
                          ss_trajectory *trajectory, ss_error *err);

#endif
