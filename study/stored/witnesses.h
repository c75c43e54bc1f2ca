/* The witnesses that a hard set stores, one for each scenario (docs/hard-set.md). */
#ifndef SS_STUDY_STORED_WITNESSES_H
#define SS_STUDY_STORED_WITNESSES_H

#include "core/motion/witness.h"
#include "study/stored/copy.h"

extern const ss_dataset ss_witness_offsets, ss_witness_positions, ss_witness_qualities;

/** Whether the category came from `curate`, or is an extract of one that did. */
bool ss_is_curated(ss_study *study, const char *category);

bool ss_has_witnesses(ss_study *study, const char *category);

/** Whether any category has witnesses. */
bool ss_is_hard_set(ss_study *study);

/** Appends the witness of the category's next scenario. */
ss_status ss_witness_append(ss_study *study, const char *category, const ss_witness *witness,
                            double quality, ss_error *err);

/** Reads the witness of a row, and its stored quality. It checks the datasets' shapes and the
 *  offsets, but not the run. Free the witness whether or not this fails. */
ss_status ss_witness_read(ss_study *study, const char *category, size_t row, ss_witness *witness,
                          double *quality, ss_error *err);

/** Reads the witness of a row, whose planned scenario is given, and fails if it breaks a rule. In a
 *  category without witnesses it gives {0}. Free the witness whether or not this fails. */
ss_status ss_witness_read_valid(ss_study *study, const char *category, size_t row,
                                const ss_scenario *scenario, ss_witness *witness, ss_error *err);

/** Appends the witnesses of the rows, if the category has witnesses. */
ss_status ss_copy_witnesses(const ss_copy *copy, ss_error *err);

#endif
