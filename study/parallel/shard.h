/* Shards: each has an equal run of every category's indices. */
#ifndef SS_STUDY_PARALLEL_SHARD_H
#define SS_STUDY_PARALLEL_SHARD_H

#include <stdint.h>

enum { SS_MAX_SHARDS = 1000000 };
#define SS_MAX_SCENARIOS                                                                           \
    UINT64_C(1000000000000) /* in a category; times the shards, it fits 64 bits */

/** The first index of a shard; of shard `shard_count`, the end of the last. */
static inline uint64_t ss_shard_start(uint64_t scenarios, uint64_t shard, uint64_t shard_count)
{
    return scenarios * shard / shard_count;
}

#endif
