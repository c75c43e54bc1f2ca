#include "study/suite/suite.h"

#include "core/text/name_list.h"
#include "core/text/suggest.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

void ss_suite_free(ss_suite *suite)
{
    for (size_t i = 0; i < suite->case_count; i++) {
        ss_category_free(suite->cases[i].layout);
        free(suite->cases[i].sections);
    }
    for (size_t i = 0; i < suite->condition_count; i++)
        ss_expr_free(suite->conditions[i]);
    free(suite->conditions);
    free(suite->cases);
    free(suite->text);
    *suite = (ss_suite){0};
}

static ss_status choose_one(ss_suite *suite, const char *wanted, ss_error *err)
{
    const char *known[3 * SS_SUITE_MAX_CASES];
    size_t count = 0;
    bool found = false;
    for (size_t i = 0; i < suite->case_count; i++) {
        ss_suite_case *test = &suite->cases[i];
        const char *names[] = {test->group.text, test->scenario.text, ss_case_name(test)};
        for (size_t k = 0; k < 3; k++) {
            known[count++] = names[k];
            if (strcasecmp(names[k], wanted) == 0)
                found = test->chosen = true;
        }
    }
    if (found)
        return SS_OK;
    ss_error_unknown(err, "case", wanted, known, count);
    if (err && !strstr(err->message, "did you mean"))
        ss_error_set(err, "unknown case '%.80s'; 'steerspace suite --list' names them", wanted);
    return SS_EUSAGE;
}

ss_status ss_suite_choose(ss_suite *suite, const char *names, ss_error *err)
{
    for (size_t i = 0; i < suite->case_count; i++)
        suite->cases[i].chosen = false;
    for (ss_name name; ss_next_name(&names, SS_BLANKS_TRIMMED, &name);)
        SS_TRY(choose_one(suite, name.text, err));
    return SS_OK;
}

const ss_suite_agents *ss_case_agents(const ss_suite_case *test, size_t agent)
{
    const ss_suite_agents *agents = test->sections;
    for (; agent >= agents->count; agents++)
        agent -= agents->count;
    return agents;
}

ss_status ss_suite_lay_out(const ss_suite *suite, size_t place, ss_scenario **out, ss_error *err)
{
    const ss_suite_case *test = &suite->cases[place];
    /* The draws depend on the case's name alone, so that adding a case changes no other. */
    SS_TRY(ss_category_generate(test->layout, 1, 0, out, err));
    ss_scenario *scenario = *out;
    for (size_t agent = 0; agent < scenario->agent_count; agent++) {
        double heading = ss_case_agents(test, agent)->heading;
        if (!isnan(heading))
            scenario->agents[agent].heading = heading;
    }
    scenario->index = (int64_t)place;
    scenario->source = strdup(ss_case_name(test));
    if (scenario->source)
        return SS_OK;
    ss_scenario_free(scenario);
    *out = NULL;
    return ss_fail_memory(err);
}
