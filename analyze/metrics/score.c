#include "analyze/metrics/score.h"

#include "core/text/expr_eval.h"
#include "core/text/number.h"

#include <string.h>

static const char *scan_weight(const char *at, bool first, double *weight)
{
    at += strspn(at, " \t");
    at += !first && (*at == ',' || *at == ':');
    at = ss_scan_real(at + strspn(at, " \t"), weight);
    return at && *weight >= 0 ? at : NULL;
}

ss_status ss_score_weights_parse(const char *text, ss_score_weights *weights, ss_error *err)
{
    double read[3];
    const char *at = text;
    for (int i = 0; i < 3 && at; i++)
        at = scan_weight(at, i == 0, &read[i]);
    if (!at || at[strspn(at, " \t")])
        return ss_fail(err, SS_EINPUT,
                       "weights are three numbers of 0 or more, for collisions, time and energy, "
                       "such as 50,1,1; not '%.100s'",
                       text);
    *weights = (ss_score_weights){read[0], read[1], read[2]};
    return SS_OK;
}

double ss_agent_score(const ss_metrics *metrics, ss_score_weights weights)
{
    const double *of = metrics->of;
    if (isinf(of[SS_METRIC_TIME]))
        return INFINITY;
    return weights.collisions * of[SS_METRIC_COLLISIONS] + weights.time * of[SS_METRIC_TIME] +
           weights.energy * of[SS_METRIC_ENERGY];
}

double ss_case_score(const ss_assessment *run, const ss_score_weights *agent_weights,
                     ss_score_weights case_weights)
{
    double sum = 0;
    for (size_t i = 0; i < run->count; i++) {
        ss_score_weights own = agent_weights ? agent_weights[i] : SS_AGENT_WEIGHTS;
        sum += ss_agent_score(&run->agents[i],
                              (ss_score_weights){own.collisions * case_weights.collisions,
                                                 own.time * case_weights.time,
                                                 own.energy * case_weights.energy});
    }
    return sum / (double)run->count;
}

ss_status ss_requirement_parse(ss_cursor text, ss_expr **requirement, ss_error *err)
{
    const char *names[SS_METRIC_COUNT];
    for (size_t i = 0; i < SS_METRIC_COUNT; i++)
        names[i] = ss_metric_infos[i].name;
    SS_TRY(ss_expr_parse_bound(text, names, SS_METRIC_COUNT, requirement, err));
    ss_expr *expr = *requirement;
    if (ss_expr_is_condition(expr) ||
        (expr->kind == SS_EXPR_NAME && expr->slot == SS_METRIC_ARRIVED))
        return SS_OK;
    ss_error_set(err, "this is not a condition such as 'collisions == 0'");
    ss_expr_locate(expr, text.origin, err);
    ss_expr_free(expr);
    *requirement = NULL;
    return SS_EINPUT;
}

bool ss_requirement_met(const ss_expr *requirement, const ss_metrics *metrics)
{
    return ss_expr_value(requirement, metrics->of) != 0;
}
