#include "study/source/predictions.h"

#include "study/parallel/pipeline.h"
#include "study/source/features.h"
#include "study/source/model_file.h"

#include <stdlib.h>
#include <string.h>

enum { ROWS_AT_ONCE = 256 };

static const ss_dataset predicted_set = {"complexity/predicted", SS_REAL, 0, NULL};
static const ss_dataset unlike_set = {"complexity/unlike", SS_BYTE, 0, NULL};

ss_status ss_predictions_begin(ss_study *study, const char *category, const ss_model *model,
                               ss_error *err)
{
    const ss_model_id id = ss_model_identify(model);
    SS_TRY(ss_study_set_text(study, category, "complexity", "model", id.text, err));
    return ss_study_set_text(study, category, "complexity", "model_panel", model->panel, err);
}

ss_status ss_predictions_append(ss_study *study, const char *category,
                                const ss_prediction *predictions, size_t rows, ss_error *err)
{
    size_t done = 0;
    do { /* runs once even with no rows, to create the datasets */
        double values[ROWS_AT_ONCE];
        uint8_t unlike[ROWS_AT_ONCE];
        size_t count = 0;
        for (; count < ROWS_AT_ONCE && done < rows; count++, done++) {
            values[count] = predictions[done].value;
            unlike[count] = predictions[done].is_unlike;
        }
        SS_TRY(ss_study_append(study, category, predicted_set, count, values, err));
        SS_TRY(ss_study_append(study, category, unlike_set, count, unlike, err));
    } while (done < rows);
    return SS_OK;
}

void ss_warn_unlike(const ss_observer *observer, const char *name, size_t unlike, size_t count)
{
    if (unlike > 0)
        ss_warn(observer,
                "%s: %zu of %zu scenarios %s unlike the model's training data, so the predicted "
                "difficulty is less sure; 'steerspace show' says how",
                name, unlike, count, unlike == 1 ? "is" : "are");
}

ss_status ss_predictions_warn(ss_study *study, const char *category, const ss_observer *observer,
                              ss_error *err)
{
    size_t total = ss_study_scenario_count(study, category), unlike = 0;
    for (size_t first = 0; first < total; first += ROWS_AT_ONCE) {
        uint8_t flags[ROWS_AT_ONCE];
        size_t count = total - first < ROWS_AT_ONCE ? total - first : ROWS_AT_ONCE;
        SS_TRY(ss_study_read(study, category, unlike_set, first, count, flags, err));
        for (size_t i = 0; i < count; i++)
            unlike += flags[i];
    }
    ss_warn_unlike(observer, category, unlike, total);
    return SS_OK;
}

bool ss_is_predicted(ss_study *study, const char *category, const ss_model *model)
{
    if (!study || !ss_study_has(study, category, predicted_set.name) ||
        !ss_study_has(study, category, unlike_set.name))
        return false;
    if (!model)
        return true;
    const ss_model_id id = ss_model_identify(model);
    return strcmp(ss_predicted_by(study, category), id.text) == 0;
}

const char *ss_predicted_by(ss_study *study, const char *category)
{
    return ss_study_get_text(study, category, "complexity", "model", "");
}

const char *ss_predicted_panel(ss_study *study, const char *category)
{
    return ss_study_get_text(study, category, "complexity", "model_panel", "an unknown panel");
}

ss_status ss_predictions_builtin(ss_study *study, const char *category, ss_model **model,
                                 ss_error *err)
{
    for (size_t age = SS_BUILTIN_MODELS; age-- > 0;) {
        SS_TRY(ss_model_builtin(age, model, err));
        if (age == 0 || ss_is_predicted(study, category, *model))
            break;
        free(*model);
    }
    return SS_OK;
}

ss_status ss_predictions_warn_outdated(ss_study *study, const ss_observer *observer, ss_error *err)
{
    bool is_outdated = false;
    for (size_t age = 1; age < SS_BUILTIN_MODELS; age++) {
        ss_model *model = NULL;
        SS_TRY(ss_model_builtin(age, &model, err));
        for (size_t i = 0; i < ss_study_category_count(study); i++)
            is_outdated |= ss_is_predicted(study, ss_study_category(study, i), model);
        free(model);
    }
    if (is_outdated)
        ss_warn(observer,
                "%s: the stored predictions are by the built-in model of an earlier release; "
                "'steerspace complexity' replaces them",
                ss_study_path(study));
    return SS_OK;
}

static ss_status read_stored(ss_study *study, const ss_source_block *block,
                             ss_prediction *predictions, ss_error *err)
{
    double *values = calloc(block->count, 2 * sizeof *values);
    if (!values)
        return ss_fail_memory(err);
    const ss_dataset flags = {.name = unlike_set.name, .type = SS_REAL};
    ss_status status = ss_read_block_rows(study, block, predicted_set, values, err);
    if (status == SS_OK)
        status = ss_read_block_rows(study, block, flags, values + block->count, err);
    for (size_t i = 0; i < block->count; i++)
        predictions[i] = (ss_prediction){values[i], values[block->count + i] != 0};
    free(values);
    return status;
}

typedef struct block_work {
    const ss_source_block *block;
    const ss_model *model;
    ss_prediction *predictions;
} block_work;

/* Scenarios are predicted in batches, which reuse one predictor's memory. */
enum { BATCH = 16 };

static ss_status predict_batch(void *context, size_t batch, ss_error *err)
{
    const block_work *work = context;
    ss_predictor predictor = {.model = work->model};
    ss_status status = SS_OK;
    for (size_t i = batch * BATCH;
         status == SS_OK && i < (batch + 1) * BATCH && i < work->block->count; i++)
        status = ss_predict(&predictor, work->block->scenarios[i], &work->predictions[i], err);
    ss_predictor_free(&predictor);
    return status;
}

ss_status ss_predict_block(const ss_source *source, const ss_source_block *block,
                           const ss_model *model, int threads, ss_prediction *predictions,
                           ss_error *err)
{
    if (!model)
        return read_stored(ss_source_study(source), block, predictions, err);
    block_work work = {block, model, predictions};
    return ss_for_each((block->count + BATCH - 1) / BATCH, threads, predict_batch, &work, err);
}
