/* Detecting a sketch, by comparing it with each agent's recent path over a series of durations. */
#ifndef SS_ANALYZE_BEHAVIOUR_MATCH_MATCHER_H
#define SS_ANALYZE_BEHAVIOUR_MATCH_MATCHER_H

#include "analyze/behaviour/match/sequence.h"

typedef struct ss_matcher ss_matcher;

ss_status ss_matcher_create(ss_detect_context *shared, const ss_pattern *pattern, ss_matcher **out,
                            ss_error *err);
/** Call on each tick, after ss_tick_state_measure. */
ss_status ss_matcher_tick(ss_matcher *matcher, ss_error *err);
void ss_matcher_free(ss_matcher *matcher); /* accepts NULL */

#endif
