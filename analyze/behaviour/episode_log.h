/* Sorting any number of episodes by start time in little memory (an external merge sort). */
#ifndef SS_ANALYZE_BEHAVIOUR_EPISODE_LOG_H
#define SS_ANALYZE_BEHAVIOUR_EPISODE_LOG_H

#include "analyze/behaviour/detector.h"

#include <stdio.h>

enum { SS_LOG_RUN = 16384 }; /* episodes in memory; more go to a temporary file, in sorted runs */

/** Starts as {0}. */
typedef struct ss_episode_log {
    const ss_file_labels *labels; /* for printing the ids and runs; may be NULL */
    bool pools_runs;              /* sort the episodes as if all were of one run */
    ss_episodes latest;
    FILE *temp_file;
    size_t run_count;
    struct ss_rule_total {
        size_t episodes;
        double seconds;
    } totals[SS_MAX_RULES];
} ss_episode_log;

/** Returns a sink that adds episodes to the log. */
ss_episode_sink ss_episode_log_sink(ss_episode_log *log);

/** Hands all episodes to `sink`, in the order of ss_episode_compare. */
ss_status ss_episode_log_replay(ss_episode_log *log, ss_episode_sink sink, ss_error *err);

void ss_episode_log_free(ss_episode_log *log);

#endif
