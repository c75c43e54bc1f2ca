/* The features of a source's scenarios, stored or computed, and the weights that go with them. */
#ifndef SS_STUDY_SOURCE_FEATURES_H
#define SS_STUDY_SOURCE_FEATURES_H

#include "complexity/steerplex/weights.h"
#include "core/text/table.h"
#include "study/source/source.h"

/** Whether the study, which may be NULL, has the category's features. */
bool ss_is_rated(ss_study *study, const char *category);

/** The category's stored weights, or the paper's if it is not rated. `fitted` tells whether they
 *  differ from the paper's. The eigenvalues are not read. */
ss_status ss_stored_weights(ss_study *study, const char *category, ss_weights *weights,
                            ss_error *err);

/** Adds a note to the table that says which weights were used. */
void ss_note_weights(ss_table *table, const ss_weights *weights, const char *category);

/** Reads and checks a block's rows of a dataset, as SS_REAL. */
ss_status ss_read_block_rows(ss_study *study, const ss_source_block *block, ss_dataset dataset,
                             double *values, ss_error *err);

/** Fills a row of 8 features for each scenario of a block of a rated category. */
ss_status ss_read_features(ss_study *study, const ss_source_block *block, double *features,
                           ss_error *err);

/** Computes the features of any block. Warns about agents that cannot reach their goal. */
ss_status ss_compute_features(const ss_source *source, const ss_source_block *block,
                              ss_path_kind paths, int threads, const ss_observer *observer,
                              double *features, ss_error *err);

#endif
