/* Watching for a rule: filling its roles with agents, one step after another. */
#ifndef SS_ANALYZE_BEHAVIOUR_MATCH_SEQUENCE_H
#define SS_ANALYZE_BEHAVIOUR_MATCH_SEQUENCE_H

#include "analyze/behaviour/language/rules.h"
#include "analyze/behaviour/match/tracker.h"
#include "analyze/behaviour/state/pairs.h"

/** What all rules are watched with. */
typedef struct ss_watch {
    const ss_rules *rules;
    ss_tick_state world;
    ss_agent_pairs pairs;
    ss_episode_sink sink;
    bool *wanted; /* while planning: the terms of agents and pairs that will be read */
    struct ss_binding_batch *batch; /* scratch, made by the first rule that needs it */
} ss_watch;

typedef struct ss_sequence ss_sequence;

/** Free *out whether or not this fails. */
ss_status ss_sequence_create(ss_watch *watch, const ss_pattern *pattern, ss_sequence **out,
                             ss_error *err);
/** After the world and the pairs are measured. */
ss_status ss_sequence_tick(ss_sequence *sequence, ss_error *err);
void ss_sequence_free(ss_sequence *sequence); /* accepts NULL */

#endif
