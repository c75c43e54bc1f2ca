/* Putting any number of episodes in order of their start, in little memory. */
#ifndef SS_ANALYZE_BEHAVIOUR_EPISODE_LOG_H
#define SS_ANALYZE_BEHAVIOUR_EPISODE_LOG_H

#include "analyze/behaviour/detector.h"

#include <stdio.h>

enum { SS_LOG_RUN = 16384 }; /* episodes in memory; more go to a temporary file, in sorted runs */

/** Starts as {0}. */
typedef struct ss_episode_log {
    ss_episodes latest;
    FILE *spool;
    size_t run_count;
    struct ss_rule_total {
        size_t episodes;
        double seconds;
    } totals[SS_MAX_RULES];
} ss_episode_log;

/** Adds to the log what it is given. */
ss_episode_sink ss_episode_log_sink(ss_episode_log *log);

/** Hands all episodes to `sink`, in the order of ss_episode_compare. */
ss_status ss_episode_log_replay(ss_episode_log *log, ss_episode_sink sink, ss_error *err);

void ss_episode_log_free(ss_episode_log *log);

#endif
