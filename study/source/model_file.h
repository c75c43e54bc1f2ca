/* A model as text (docs/prediction.md). */
#ifndef SS_STUDY_SOURCE_MODEL_FILE_H
#define SS_STUDY_SOURCE_MODEL_FILE_H

#include "complexity/model/model.h"

#include <stdio.h>

/** Reads a model's file, or the built-in model if `path` is NULL. Free *model. */
ss_status ss_model_read(const char *path, ss_model **model, ss_error *err);

/** A fitted model reads back as the very same. The caller checks the stream. */
void ss_model_write(const ss_model *model, FILE *file);

/** Sixteen hexadecimal digits that tell models apart: a hash of all that decides a prediction. */
typedef struct ss_model_id {
    char text[17];
} ss_model_id;

ss_model_id ss_model_identify(const ss_model *model);

#endif
