#include "analyze/metrics/failure.h"

#include "core/base/array.h"
#include "core/text/expr_eval.h"

static const char *const quantities[] = {"solved",  "stuck",   "collisions",
                                         "quality", "arrived", "agents"};

ss_status ss_condition_parse(const char *text, const char *origin, const char *const *names,
                             size_t count, ss_expr **out, ss_error *err)
{
    ss_cursor cursor = {text, origin, 1, 1};
    ss_status status = ss_expr_parse_bound(cursor, names, count, out, err);
    if (status == SS_OK && !ss_expr_is_condition(*out)) {
        status = ss_fail(err, SS_EINPUT, "%s: '%.200s' is not a condition such as '%s > 0'", origin,
                         text, names[2]);
        ss_expr_free(*out);
        *out = NULL;
    }
    return status == SS_EINPUT ? SS_EUSAGE : status;
}

ss_status ss_failure_parse(const char *text, const char *origin, ss_expr **out, ss_error *err)
{
    return ss_condition_parse(text, origin, quantities, SS_COUNT(quantities), out, err);
}

bool ss_failure_holds(const ss_expr *failure, const ss_scenario *scenario,
                      const ss_outcome *outcome)
{
    double agents = (double)scenario->agent_count;
    const double values[SS_COUNT(quantities)] = {outcome->solved,     agents - outcome->arrived,
                                                 outcome->collisions, outcome->quality,
                                                 outcome->arrived,    agents};
    return ss_expr_value(failure, values) == 1;
}

const char *ss_failure_shown(const ss_scenario *scenario, const ss_outcome *outcome)
{
    if (!outcome->solved)
        return "not solved";
    if (outcome->arrived < scenario->agent_count)
        return "stuck > 0";
    return outcome->collisions > 0 ? "collisions > 0" : NULL;
}
