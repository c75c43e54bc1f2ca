/* Splitting a study into shards. Each holds an equal range of every category's indices. */
#ifndef SS_STUDY_PARALLEL_SHARD_H
#define SS_STUDY_PARALLEL_SHARD_H

#include <stdint.h>

enum { SS_MAX_SHARDS = 1000000 };
/* The most in a category. Multiplied by SS_MAX_SHARDS, it still fits in 64 bits. */
#define SS_MAX_SCENARIOS UINT64_C(1000000000000)

/** The first index of a shard. With shard == shard_count, returns the end of the last shard. */
static inline uint64_t ss_shard_start(uint64_t scenarios, uint64_t shard, uint64_t shard_count)
{
    return scenarios * shard / shard_count;
}

#endif
