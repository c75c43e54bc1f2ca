/* The output for one block of scenarios, as bytes that can be saved or sent to another process. */
#ifndef SS_STUDY_PARALLEL_BLOCK_H
#define SS_STUDY_PARALLEL_BLOCK_H

#include "io/study/rows/packed.h"

typedef enum ss_block_output {
    SS_BLOCK_FEATURES,    /* double[scenarios][SS_FEATURE_COUNT] */
    SS_BLOCK_PREDICTIONS, /* ss_prediction[scenarios] */
    SS_BLOCK_OUTCOMES,    /* ss_outcome[algorithms][repeats][scenarios] */
    SS_BLOCK_WARNINGS,    /* texts, each ending with a NUL */
    SS_BLOCK_OUTPUT_COUNT
} ss_block_output;

/** Starts as {0} and can be reused. Outputs that a stage does not compute stay empty. */
typedef struct ss_block {
    ss_packed scenarios;
    ss_bytes outputs[SS_BLOCK_OUTPUT_COUNT];
} ss_block;

void ss_block_clear(ss_block *block);
void ss_block_free(ss_block *block);

/** Appends the block to `bytes`. Only the same build on the same kind of machine can read it. */
ss_status ss_block_serialize(ss_block *block, ss_bytes *bytes, ss_error *err);
ss_status ss_block_deserialize(const uint8_t *bytes, size_t size, ss_block *block, ss_error *err);

#endif
