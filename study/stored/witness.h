/* A hard set's witnesses: for each scenario, a stored run that proves that it can be solved. */
#ifndef SS_STUDY_STORED_WITNESS_H
#define SS_STUDY_STORED_WITNESS_H

#include "core/motion/witness.h"
#include "io/study/file.h"

bool ss_has_witnesses(ss_study *study, const char *category);

/** Whether any category has witnesses. */
bool ss_is_hard_set(ss_study *study);

/** Reads the quality of each scenario's witness. Free *quality. */
ss_status ss_witness_read_quality(ss_study *study, const char *category, double **quality,
                                  ss_error *err);

/** Reads the witness of a row into {0}. It has the scenario's agents, each with a position or more,
 *  all within range; ss_witness_check tests the rest. Free it even on failure. */
ss_status ss_witness_read(ss_study *study, const char *category, size_t row, ss_witness *witness,
                          ss_error *err);

#endif
