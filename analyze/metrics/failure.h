/* What it means for a run to fail: a condition on its outcome (docs/search.md). */
#ifndef SS_ANALYZE_METRICS_FAILURE_H
#define SS_ANALYZE_METRICS_FAILURE_H

#include "core/motion/outcome.h"
#include "core/text/expr.h"

/** Parses a condition on solved, stuck, collisions, quality, arrived and agents, such as
 *  "stuck > 0 and collisions == 0". A wrong one is SS_EUSAGE. Free it with ss_expr_free. */
ss_status ss_failure_parse(const char *text, const char *origin, ss_expr **out, ss_error *err);

/** Likewise, on other quantities. A message takes the third as its example. */
ss_status ss_condition_parse(const char *text, const char *origin, const char *const *names,
                             size_t count, ss_expr **out, ss_error *err);

bool ss_failure_holds(const ss_expr *failure, const ss_scenario *scenario,
                      const ss_outcome *outcome);

/** Returns the condition for the run's most serious failure: it is not solved, or else an agent
 *  never arrives, or else there is a collision. NULL if none of these applies. */
const char *ss_failure_shown(const ss_scenario *scenario, const ss_outcome *outcome);

#endif
