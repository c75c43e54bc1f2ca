#include "study/stored/recipe.h"

#include "gen/spec/plan_category.h"
#include "io/study/rows/scenarios.h"

ss_status ss_stored_recipe(ss_study *study, const char *category, ss_category **recipe,
                           ss_error *err)
{
    const char *spec = ss_study_get_text(study, category, NULL, "spec", "");
    const char *where = ss_study_get_text(study, category, NULL, "where", NULL);
    SS_TRY(ss_category_parse(spec, "the attribute 'spec'", recipe, err));
    if (where)
        SS_TRY(ss_category_where(*recipe, where, err));
    if (!ss_spec_was_drawn_on_plan(spec) || ss_study_scenario_count(study, category) == 0)
        return SS_OK;
    ss_scenario_list first = {0};
    ss_status status = ss_study_read_scenarios(study, category, 0, 1, &first, err);
    if (status == SS_OK)
        status = ss_category_restore_plan(*recipe, first.items[0]->map, err);
    ss_scenario_list_free(&first);
    return status;
}
