/* Targets for our own languages: conditions, specs, suites and models. */
#include "analyze/metrics/failure.h"
#include "gen/sample/generate.h"
#include "study/source/model_file.h"
#include "study/suite/suite.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>

/* --where, a failure to shrink, and a score's requirement share a grammar but not their names. */
ss_status ss_fuzz_conditions(const ss_fuzz_input *input, ss_error *err)
{
    ss_cursor cursor = {input->text, "condition", 1, 1};
    ss_constraints where = {0};
    ss_expr *failure = NULL, *requirement = NULL;
    bool accepted = ss_constraints_add(&where, cursor, err) == SS_OK;
    SS_PROMISE(accepted || where.count == 0, "a part of a refused constraint was kept");
    double facts[SS_FACTS] = {3, 2, 0, 1.5, NAN, 1e300};
    ss_verdict verdict = ss_constraints_test(&where, facts);
    SS_PROMISE(!(verdict.met & verdict.broken), "a constraint is both met and broken");
    if (ss_failure_parse(input->text, cursor.origin, &failure, err) == SS_OK)
        ss_failure_holds(failure, &(ss_scenario){.agent_count = 2}, &(ss_outcome){0});
    if (ss_requirement_parse(cursor, &requirement, err) == SS_OK)
        ss_requirement_met(requirement, &(ss_metrics){0});
    accepted = accepted || failure || requirement;
    ss_constraints_truncate(&where, 0);
    ss_expr_free(failure);
    ss_expr_free(requirement);
    return accepted ? SS_OK : SS_EUSAGE;
}

/* A spec's numbers are only known, and checked, when they are drawn. One attempt shows that, where
 * ss_category_generate would rightly spend seconds on a spec that cannot be met. */
static ss_status draw_once(const ss_category *category, ss_error *err)
{
    enum { MOST_COPIES = 40 };
    size_t copies = 0;
    for (size_t i = 0; i < category->section_count; i++)
        copies += category->sections[i].most;
    if (copies > MOST_COPIES)
        return SS_OK;
    ss_pcg chance = ss_pcg_seeded(1, 1);
    ss_scenario *scenario = NULL;
    ss_random_log log = {0};
    ss_status status = ss_category_replay(category, NULL, &chance, &scenario, &log, err);
    ss_scenario_free(scenario);
    ss_random_log_free(&log);
    return status;
}

ss_status ss_fuzz_spec(const ss_fuzz_input *input, ss_error *err)
{
    ss_category *category = NULL;
    SS_TRY(ss_category_read(input->path, &category, err));
    ss_status status = draw_once(category, err);
    ss_category_free(category);
    return status;
}

static void check_sections(const ss_suite_case *test)
{
    size_t agents = 0;
    for (size_t i = 0; i < test->section_count; i++)
        agents += test->sections[i].count;
    SS_PROMISE(agents == test->agent_count, "%s has agents with no cast", ss_case_name(test));
}

ss_status ss_fuzz_suite(const ss_fuzz_input *input, ss_error *err)
{
    ss_suite suite;
    ss_status status = ss_suite_read(input->path, &suite, err);
    for (size_t i = 0; status == SS_OK && i < suite.case_count; i++) {
        check_sections(&suite.cases[i]);
        SS_PROMISE(ss_suite_choose(&suite, ss_case_name(&suite.cases[i]), err) == SS_OK &&
                       suite.cases[i].chosen,
                   "a case cannot be chosen by its name");
    }
    if (status == SS_OK)
        status = draw_once(suite.cases[0].layout, err);
    ss_suite_free(&suite);
    return status;
}

ss_status ss_fuzz_model(const ss_fuzz_input *input, ss_error *err)
{
    ss_model *model = NULL;
    SS_TRY(ss_model_read(input->path, &model, err));
    ss_scenario *scenario = ss_scenario_create(NULL);
    for (int side = -1; side <= 1; side += 2) {
        ss_goal goal = {ss_box_at((ss_vec2){-3.0 * side, 0}), NAN};
        ss_scenario_add_agent(scenario, ss_agent_defaults((ss_vec2){3.0 * side, 0.2}), &goal, 1,
                              NULL);
    }
    ss_predictor predictor = {.model = model};
    ss_prediction prediction = {0};
    SS_PROMISE(ss_predict(&predictor, scenario, &prediction, err) == SS_OK, "%s", err->message);
    SS_PROMISE(prediction.value >= 0 && prediction.value <= 1, "it predicts %g", prediction.value);
    ss_predictor_free(&predictor);
    ss_scenario_free(scenario);
    free(model);
    return SS_OK;
}
