/* Shared by `accuracy` and `train`: a study's measured difficulty, and the table that compares
 * predictions with it. */
#ifndef SS_STUDY_FIT_ACCURACY_H
#define SS_STUDY_FIT_ACCURACY_H

#include "complexity/model/model.h"
#include "core/text/table.h"
#include "study/source/source.h"

#include <steerspace/prediction.h>

typedef struct ss_accuracy_job {
    ss_prediction_options options; /* with `threads` at least 1 */
    const ss_observer *observer;
    ss_source *source;
    ss_study *study;
    const char **categories; /* the chosen categories */
    size_t category_count;
    char *panel; /* comma-separated result names */
} ss_accuracy_job;

/** Opens the study and checks that each category has the panel's results. Close even on failure. */
ss_status ss_accuracy_job_open(ss_accuracy_job *job, const char *path,
                               const ss_prediction_options *options, const ss_observer *observer,
                               ss_error *err);
void ss_accuracy_job_close(ss_accuracy_job *job);

/** 1 - the panel's mean quality, for each row. Free *losses. */
ss_status ss_accuracy_job_losses(const ss_accuracy_job *job, const char *category, double **losses,
                                 ss_error *err);

/** Whether a row is among the `share` of rows, evenly spread, that training leaves out. */
bool ss_is_held_out(size_t row, double share);

/** Makes a row for each category from the scenarios held out at `share` (1 means all). If `model`
 *  is NULL, it evaluates the stored predictions. */
ss_status ss_accuracy_job_table(const ss_accuracy_job *job, const ss_model *model, double share,
                                ss_table **table, ss_error *err);

#endif
