/* Reading and writing model files (docs/prediction.md). */
#ifndef SS_STUDY_SOURCE_MODEL_FILE_H
#define SS_STUDY_SOURCE_MODEL_FILE_H

#include "complexity/model/model.h"

#include <stdio.h>

/** Reads a model's file, or the built-in model if `path` is NULL. Free *model. */
ss_status ss_model_read(const char *path, ss_model **model, ss_error *err);

enum { SS_BUILTIN_MODELS = 2 };

/** Reads the built-in model if `age` is 0, and those of earlier releases from 1 on. Free *model. */
ss_status ss_model_builtin(size_t age, ss_model **model, ss_error *err);

/** A fitted model reads back bit for bit. The caller checks the stream for errors. */
void ss_model_write(const ss_model *model, FILE *file);

/** A hash, in 16 hexadecimal digits, of every number that affects a model's predictions. */
typedef struct ss_model_id {
    char text[17];
} ss_model_id;

ss_model_id ss_model_identify(const ss_model *model);

#endif
