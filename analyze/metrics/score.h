/* SteerBench's scores, of which lower is better, and its pass or fail constraints.
 * A suite's score is the sum of its cases' scores. */
#ifndef SS_ANALYZE_METRICS_SCORE_H
#define SS_ANALYZE_METRICS_SCORE_H

#include "analyze/metrics/assessment.h"
#include "core/text/expr.h"

/** None is negative. */
typedef struct ss_score_weights {
    double collisions, time, energy;
} ss_score_weights;

#define SS_AGENT_WEIGHTS ((ss_score_weights){50, 1, 1}) /* the default */
#define SS_CASE_WEIGHTS ((ss_score_weights){1, 1, 1})   /* the default, on top of the agents' */

/** Reads three numbers such as "50, 100, 1". Fails with SS_EINPUT. */
ss_status ss_score_weights_parse(const char *text, ss_score_weights *weights, ss_error *err);

/** INFINITY for an agent that never arrives, whatever the weights. */
double ss_agent_score(const ss_metrics *metrics, ss_score_weights weights);

/** The mean over the agents, each metric weighted by the agent's weight and then by the case's.
 *  `agent_weights` has one for each agent, or is NULL for the default. */
double ss_case_score(const ss_assessment *run, const ss_score_weights *agent_weights,
                     ss_score_weights case_weights);

/** Parses the whole text at the cursor as a condition on one agent's metrics, by their names:
 *  "arrived and collisions == 0 and time < 30", or "place == 1". Free it with ss_expr_free. */
ss_status ss_requirement_parse(ss_cursor text, ss_expr **requirement, ss_error *err);

/** A requirement that is undecided because a metric is NAN counts as met. */
bool ss_requirement_met(const ss_expr *requirement, const ss_metrics *metrics);

#endif
