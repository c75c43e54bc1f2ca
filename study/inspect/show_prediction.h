/* The two tables of `show` that explain a planned scenario's predicted difficulty. Each adds its
 * columns to an empty table, and warns of each trait that is unlike the training data. */
#ifndef SS_STUDY_INSPECT_SHOW_PREDICTION_H
#define SS_STUDY_INSPECT_SHOW_PREDICTION_H

#include "complexity/model/model.h"
#include "core/text/table.h"

/** What each cause adds to the predicted difficulty, the largest first. */
ss_status ss_show_reasons(const ss_model *model, const ss_scenario *scenario,
                          const ss_observer *observer, ss_table *table, ss_error *err);

/** The average agent's traits, beside their ranges in the training data. */
ss_status ss_show_traits(const ss_model *model, const ss_scenario *scenario,
                         const ss_observer *observer, ss_table *table, ss_error *err);

#endif
