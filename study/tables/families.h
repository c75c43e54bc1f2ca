/* Clustering a category's failure and challenge scenarios into families of similar scenarios. */
#ifndef SS_STUDY_TABLES_FAMILIES_H
#define SS_STUDY_TABLES_FAMILIES_H

#include "analyze/sets/diverse.h"
#include "study/stored/category_results.h"

enum { SS_NO_FAMILY = SS_MAX_FAMILIES };

/** The scenarios of the two sets, clustered as by ss_category_results_families. */
typedef struct ss_hard_sample {
    size_t *rows; /* rows of the category, ascending */
    ss_clustered clustered;
} ss_hard_sample;

/** Call ss_hard_sample_close afterwards, even if this fails. */
ss_status ss_hard_sample_open(const ss_category_results *results, ss_hard_sample *hard,
                              ss_error *err);
void ss_hard_sample_close(ss_hard_sample *hard);

/** Clusters the two sets of a rated and analysed category on the eight features, and on the quality
 *  and collisions of each member of the panel. Sets labels[row] for every scenario, SS_NO_FAMILY
 *  outside the sets. A family's `typical` is a row of the category. */
ss_status ss_category_results_families(const ss_category_results *results, ss_families *families,
                                       uint8_t *labels, ss_error *err);

#endif
