/* Detecting a rule, by binding agents to its roles one step after another. */
#ifndef SS_ANALYZE_BEHAVIOUR_MATCH_SEQUENCE_H
#define SS_ANALYZE_BEHAVIOUR_MATCH_SEQUENCE_H

#include "analyze/behaviour/language/rules.h"
#include "analyze/behaviour/match/tracker.h"
#include "analyze/behaviour/state/pairs.h"

/** The state that the detection of all rules shares. */
typedef struct ss_detect_context {
    const ss_rules *rules;
    ss_tick_state state;
    ss_agent_pairs pairs;
    ss_episode_sink sink;
    bool *wanted; /* during planning: marks the agent and pair terms that will be read */
    struct ss_binding_batch *batch; /* scratch, made by the first rule that needs it */
} ss_detect_context;

typedef struct ss_sequence ss_sequence;

/** Free *out whether or not this fails. */
ss_status ss_sequence_create(ss_detect_context *shared, const ss_pattern *pattern,
                             ss_sequence **out, ss_error *err);
/** Call on each tick, after ss_tick_state_measure and ss_agent_pairs_measure. */
ss_status ss_sequence_tick(ss_sequence *sequence, ss_error *err);
void ss_sequence_free(ss_sequence *sequence); /* accepts NULL */

#endif
