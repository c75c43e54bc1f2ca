/* Placing a draft's agents so that they keep the category's rules. */
#ifndef SS_GEN_SAMPLE_POPULATE_H
#define SS_GEN_SAMPLE_POPULATE_H

#include "gen/sample/draft.h"

/** Places the agents that ss_draft_add_agents added, redrawing each that breaks a rule. If that
 *  fails, or the draft's work passes `work_limit`, `broken` is left set to the rule. */
ss_status ss_draft_populate(ss_draft *draft, uint64_t work_limit);

#endif
