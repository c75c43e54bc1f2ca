/* Predicted difficulty in a study, and for the scenarios of any source. */
#ifndef SS_STUDY_SOURCE_PREDICTIONS_H
#define SS_STUDY_SOURCE_PREDICTIONS_H

#include "complexity/model/model.h"
#include "study/source/source.h"

/** Notes which model predicts, in a category whose complexity has just been begun. */
ss_status ss_predictions_begin(ss_study *study, const char *category, const ss_model *model,
                               ss_error *err);

ss_status ss_predictions_append(ss_study *study, const char *category,
                                const ss_prediction *predictions, size_t rows, ss_error *err);

/** Warns if any of the category's stored predictions are of scenarios unlike the training. */
ss_status ss_predictions_warn(ss_study *study, const char *category, const ss_observer *observer,
                              ss_error *err);

/** Says that `unlike` of the `count` scenarios of `name` are unlike the training, if any are. */
void ss_warn_unlike(const ss_observer *observer, const char *name, size_t unlike, size_t count);

/** Whether the study, which may be NULL, has the category's predictions: by `model`, or by any if
 *  that is NULL. */
bool ss_is_predicted(ss_study *study, const char *category, const ss_model *model);

/** The id of the model that made a category's stored predictions, and the panel that they are of.
 */
const char *ss_predicted_by(ss_study *study, const char *category);
const char *ss_predicted_panel(ss_study *study, const char *category);

/** Fills one prediction for each scenario of a block: the stored ones if `model` is NULL. */
ss_status ss_predict_block(const ss_source *source, const ss_source_block *block,
                           const ss_model *model, int threads, ss_prediction *predictions,
                           ss_error *err);

#endif
