/* Watching for a sketch: comparing it with each agent's recent past, over a ladder of durations. */
#ifndef SS_ANALYZE_BEHAVIOUR_MATCH_MATCHER_H
#define SS_ANALYZE_BEHAVIOUR_MATCH_MATCHER_H

#include "analyze/behaviour/match/sequence.h"

typedef struct ss_matcher ss_matcher;

ss_status ss_matcher_create(ss_watch *watch, const ss_pattern *pattern, ss_matcher **out,
                            ss_error *err);
/** After the world is measured. */
ss_status ss_matcher_tick(ss_matcher *matcher, ss_error *err);
void ss_matcher_free(ss_matcher *matcher); /* accepts NULL */

#endif
