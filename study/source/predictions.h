/* Storing predicted difficulty in a study, and predicting it for the scenarios of any source. */
#ifndef SS_STUDY_SOURCE_PREDICTIONS_H
#define SS_STUDY_SOURCE_PREDICTIONS_H

#include "complexity/model/model.h"
#include "study/source/source.h"

/** Stores the model's id and panel. Call it after ss_rating_begin. */
ss_status ss_predictions_begin(ss_study *study, const char *category, const ss_model *model,
                               ss_error *err);

ss_status ss_predictions_append(ss_study *study, const char *category,
                                const ss_prediction *predictions, size_t rows, ss_error *err);

/** Warns if any of the category's scenarios are flagged as unlike the model's training data. */
ss_status ss_predictions_warn(ss_study *study, const char *category, const ss_observer *observer,
                              ss_error *err);

/** Gives that warning for `unlike` of the `count` scenarios of `name`, unless `unlike` is 0. */
void ss_warn_unlike(const ss_observer *observer, const char *name, size_t unlike, size_t count);

/** Whether the study, which may be NULL, has the category's predictions: by `model`, or by any if
 *  that is NULL. */
bool ss_is_predicted(ss_study *study, const char *category, const ss_model *model);

/** The id and the panel of the model that made a category's stored predictions. */
const char *ss_predicted_by(ss_study *study, const char *category);
const char *ss_predicted_panel(ss_study *study, const char *category);

/** Reads the built-in model, of this release or an earlier one, that made a category's stored
 *  predictions. If none did, it reads this release's. Free *model. */
ss_status ss_predictions_builtin(ss_study *study, const char *category, ss_model **model,
                                 ss_error *err);

/** Warns once if the study has predictions by the built-in model of an earlier release. */
ss_status ss_predictions_warn_outdated(ss_study *study, const ss_observer *observer, ss_error *err);

/** Fills one prediction for each scenario of a block: the stored ones if `model` is NULL. */
ss_status ss_predict_block(const ss_source *source, const ss_source_block *block,
                           const ss_model *model, int threads, ss_prediction *predictions,
                           ss_error *err);

#endif
