/* Choosing a merged study's kept runs from those of its shards. */
#ifndef SS_STUDY_STAGES_MERGE_KEPT_H
#define SS_STUDY_STAGES_MERGE_KEPT_H

#include "io/study/file.h"

/** `study` has the results of the shards, which are in order, and its analysis. Warns of chosen
 * runs that their shards did not keep. */
ss_status ss_merge_kept_runs(ss_study *study, const char *const *shards, size_t shard_count,
                             const ss_observer *observer, ss_error *err);

#endif
