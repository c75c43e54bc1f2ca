/* Placing a draft's agents so that they keep the category's rules. */
#ifndef SS_GEN_SAMPLE_POPULATE_H
#define SS_GEN_SAMPLE_POPULATE_H

#include "gen/sample/draft.h"

/** Places all agents of a cast draft, drawing each offender again. If that does not help, or the
 *  draft's work passes `work_limit`, the draft is left with the rule that was broken. */
ss_status ss_draft_populate(ss_draft *draft, uint64_t work_limit);

#endif
