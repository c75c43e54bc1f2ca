#include "gen/spec/constraint.h"

#include "complexity/steerplex/weights.h"
#include "core/text/expr_eval.h"

#include <stdlib.h>
#include <string.h>

/* Takes ownership of the condition, even when it fails. */
static ss_status add_condition(ss_constraints *constraints, ss_expr *condition, const char *origin,
                               ss_error *err)
{
    ss_status status = SS_OK;
    if (condition->kind == SS_EXPR_AND) {
        for (size_t i = 0; i < 2 && status == SS_OK; i++) {
            status = add_condition(constraints, condition->operands[i], origin, err);
            condition->operands[i] = NULL;
        }
        ss_expr_free(condition);
        return status;
    }
    char *text = strndup(condition->begin, (size_t)(condition->end - condition->begin));
    if (!text)
        status = ss_fail_memory(err);
    else if (!ss_expr_is_condition(condition))
        status = ss_fail(err, SS_EINPUT, "'%.200s' is not a condition such as 'agents > 4'", text);
    else if (constraints->count == SS_MAX_CONSTRAINTS)
        status = ss_fail(err, SS_EINPUT, "more than %d constraints", SS_MAX_CONSTRAINTS);
    if (status != SS_OK) {
        ss_expr_locate(condition, origin, err);
        ss_expr_free(condition);
        free(text);
        return status;
    }
    for (char *line_end = text; (line_end = strpbrk(line_end, "\r\n"));)
        *line_end = ' ';
    constraints->items[constraints->count].condition = condition;
    constraints->items[constraints->count++].text = text;
    return SS_OK;
}

ss_status ss_constraints_add(ss_constraints *constraints, ss_cursor text, ss_error *err)
{
    const char *names[SS_FACTS] = {"agents", "groups", "obstacles", "detour"};
    memcpy(names + SS_FACT_FEATURES, ss_feature_names, sizeof ss_feature_names);
    names[SS_FACT_COMPLEXITY] = "complexity";

    ss_expr *condition = NULL;
    SS_TRY(ss_expr_parse_bound(text, names, SS_FACTS, &condition, err));
    size_t before = constraints->count;
    ss_status status = add_condition(constraints, condition, text.origin, err);
    if (status != SS_OK)
        ss_constraints_truncate(constraints, before);
    return status;
}

void ss_constraints_truncate(ss_constraints *constraints, size_t count)
{
    for (; constraints->count > count; constraints->count--) {
        ss_expr_free(constraints->items[constraints->count - 1].condition);
        free(constraints->items[constraints->count - 1].text);
    }
}

void ss_facts_forget(double facts[SS_FACTS])
{
    for (size_t i = 0; i < SS_FACTS; i++)
        facts[i] = NAN;
}

ss_verdict ss_constraints_test(const ss_constraints *constraints, const double facts[SS_FACTS])
{
    ss_verdict verdict = {0};
    for (size_t i = 0; i < constraints->count; i++) {
        double truth = ss_expr_value(constraints->items[i].condition, facts);
        verdict.met |= (uint64_t)(truth == 1) << i;
        verdict.broken |= (uint64_t)(truth == 0) << i;
    }
    return verdict;
}

/* The generator numbers the groups in the order of their agents. */
static size_t count_groups(const ss_scenario *scenario)
{
    size_t groups = 0;
    for (size_t i = 0; i < scenario->agent_count; i++)
        groups += i == 0 || scenario->agents[i].group != scenario->agents[i - 1].group;
    return groups;
}

static double largest_detour(const ss_scenario *scenario)
{
    double largest = 1;
    for (size_t i = 0; i < scenario->agent_count; i++) {
        const ss_agent *agent = &scenario->agents[i];
        ss_vec2 here = agent->start;
        double straight = 0;
        for (uint32_t goal = 0; goal < agent->goal_count; goal++) {
            ss_vec2 next = ss_box_nearest(scenario->goals[agent->first_goal + goal].box, here);
            straight += ss_distance(here, next);
            here = next;
        }
        if (straight > 0)
            largest = ss_max(largest, scenario->routes[i].path.length / straight);
    }
    return largest;
}

ss_status ss_constraints_judge(const ss_constraints *constraints, const ss_scenario *scenario,
                               double facts[SS_FACTS], ss_verdict *verdict, ss_error *err)
{
    ss_facts_forget(facts);
    facts[SS_FACT_AGENTS] = (double)scenario->agent_count;
    facts[SS_FACT_GROUPS] = (double)count_groups(scenario);
    facts[SS_FACT_OBSTACLES] = (double)scenario->map->obstacle_count;
    facts[SS_FACT_DETOUR] = largest_detour(scenario);
    uint64_t all = (UINT64_C(1) << constraints->count) - 1;
    *verdict = ss_constraints_test(constraints, facts);
    if (verdict->broken || verdict->met == all)
        return SS_OK;
    SS_TRY(ss_features_compute(scenario, SS_PATHS_EXACT, facts + SS_FACT_FEATURES, err));
    ss_weights paper = ss_weights_paper();
    facts[SS_FACT_COMPLEXITY] = ss_complexity_score(&paper, facts + SS_FACT_FEATURES);
    *verdict = ss_constraints_test(constraints, facts);
    verdict->broken = all & ~verdict->met; /* an undecided one is undefined, as 0 / 0 is */
    return SS_OK;
}
