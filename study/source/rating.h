/* Storing complexity: the features block by block, then the weights and scores of the whole. */
#ifndef SS_STUDY_SOURCE_RATING_H
#define SS_STUDY_SOURCE_RATING_H

#include "complexity/steerplex/weights.h"
#include "io/study/file.h"

/** How a category is rated. */
typedef struct ss_rating {
    ss_path_kind paths;
    const char *weights; /* "fit", "paper" or eight numbers; NULL is "fit" */
} ss_rating;

/** Checks the options' texts, either of which may be NULL. */
ss_status ss_rating_parse(const char *paths, const char *weights, ss_rating *rating, ss_error *err);

/** How a category that has complexity was rated. */
ss_status ss_rating_stored(ss_study *study, const char *category, ss_rating *rating, ss_error *err);

/** The paths that the weights were fitted on: an extract keeps them when it is rated on others. */
ss_path_kind ss_weights_paths(ss_study *study, const char *category);

/** Drops the category's complexity, and notes how it is to be made again. An extract keeps its
 *  weights unless others are asked for: a fit to hard scenarios alone would change all scores. */
ss_status ss_rating_begin(ss_study *study, const char *category, ss_rating rating, ss_error *err);

ss_status ss_rating_append(ss_study *study, const char *category, const double *features,
                           size_t rows, ss_error *err);

/** The weights that a rating gives for such features, and which they are: "fitted", "paper" or
 *  "given". */
ss_status ss_rating_weigh(ss_rating rating, const ss_feature_moments *moments, ss_weights *weights,
                          const char **origin, ss_error *err);

/** Stores the weights and scores, once all features are there. */
ss_status ss_rating_finish(ss_study *study, const char *category, ss_error *err);

#endif
