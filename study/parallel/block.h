/* What the work on a block of scenarios yields, as bytes that can go to a file or a process. */
#ifndef SS_STUDY_PARALLEL_BLOCK_H
#define SS_STUDY_PARALLEL_BLOCK_H

#include "io/study/rows/packed.h"

typedef enum ss_yield {
    SS_YIELD_FEATURES,    /* double[scenarios][SS_FEATURE_COUNT] */
    SS_YIELD_PREDICTIONS, /* ss_prediction[scenarios] */
    SS_YIELD_OUTCOMES,    /* ss_outcome[algorithms][scenarios] */
    SS_YIELD_WARNINGS,    /* texts, each ending with a NUL */
    SS_YIELD_COUNT
} ss_yield;

/** Starts as {0}; may be filled again and again. What a stage does not make stays empty. */
typedef struct ss_block {
    ss_packed scenarios;
    ss_bytes yields[SS_YIELD_COUNT];
} ss_block;

void ss_block_clear(ss_block *block);
void ss_block_free(ss_block *block);

/** Appends the block to `bytes`, for the same build of the library on the same kind of machine. */
ss_status ss_block_serialize(ss_block *block, ss_bytes *bytes, ss_error *err);
ss_status ss_block_deserialize(const uint8_t *bytes, size_t size, ss_block *block, ss_error *err);

#endif
