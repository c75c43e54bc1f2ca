/* Storing a category's complexity: the features block by block, then the weights and scores. */
#ifndef SS_STUDY_SOURCE_RATING_H
#define SS_STUDY_SOURCE_RATING_H

#include "complexity/steerplex/weights.h"
#include "io/study/file.h"

/** How a category is rated. */
typedef struct ss_rating {
    ss_path_kind paths;
    const char *weights; /* "fit", "paper" or eight numbers; NULL is "fit" */
} ss_rating;

/** Parses the `paths` and `weights` options, either of which may be NULL. */
ss_status ss_rating_parse(const char *paths, const char *weights, ss_rating *rating, ss_error *err);

/** Reads the settings with which a category was rated. */
ss_status ss_rating_stored(ss_study *study, const char *category, ss_rating *rating, ss_error *err);

/** The kind of path that the weights were fitted on. An extract may be rated on another kind. */
ss_path_kind ss_weights_paths(ss_study *study, const char *category);

/** Deletes the category's complexity data and stores the new settings. An extract keeps its weights
 *  unless others are requested: a fit to hard scenarios alone would change all scores. */
ss_status ss_rating_begin(ss_study *study, const char *category, ss_rating rating, ss_error *err);

ss_status ss_rating_append(ss_study *study, const char *category, const double *features,
                           size_t rows, ss_error *err);

/** Chooses the weights for features with these moments. Sets *origin to "fitted", "paper" or
 *  "given". */
ss_status ss_rating_weigh(ss_rating rating, const ss_feature_moments *moments, ss_weights *weights,
                          const char **origin, ss_error *err);

/** Stores the weights and scores. Call it after all features have been appended. */
ss_status ss_rating_finish(ss_study *study, const char *category, ss_error *err);

#endif
