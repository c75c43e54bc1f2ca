/* Figure 1 of "Scenario Space" (2011): a scenario of each category. */
#include "io/study/rows/scenarios.h"
#include "report/paper/paper.h"
#include "report/picture/scene_grid.h"

typedef struct samples {
    ss_scenario_list scenarios;
    const char *categories[SS_CATEGORIES_A_PAGE];
} samples;

static ss_status draw(cairo_t *cairo, const void *data, ss_error *err)
{
    const samples *all = data;
    for (size_t i = 0; i < all->scenarios.count; i++) {
        const ss_scenario *scenario = all->scenarios.items[i];
        const ss_scene scene = {.scenario = scenario, .view = ss_scene_view(scenario, false)};
        SS_TRY(ss_scene_grid_draw(cairo, i, all->scenarios.count, all->categories[i], &scene, err));
    }
    return SS_OK;
}

static ss_status add_first(ss_study *study, const char *category, samples *all, ss_error *err)
{
    if (ss_study_scenario_count(study, category) == 0)
        return SS_OK;
    all->categories[all->scenarios.count] = category;
    SS_TRY(ss_study_read_scenarios(study, category, 0, 1, &all->scenarios, err));
    return ss_scenario_plan(all->scenarios.items[all->scenarios.count - 1], err);
}

ss_status ss_paper_scenarios_figure(ss_paper_writer *writer, ss_error *err)
{
    samples all = {0};
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < writer->scope.count; i++)
        status = add_first(writer->study, writer->scope.categories[i], &all, err);
    const ss_figure figure = {"scenarios",
                              "The first scenario of each category: agents are discs, with their "
                              "shortest paths to their goals; the reference agent is outlined",
                              ss_scene_grid_height(all.scenarios.count), draw, .data = &all};
    if (status == SS_OK && all.scenarios.count > 0)
        status = ss_paper_save_figure(writer, figure, err);
    ss_scenario_list_free(&all.scenarios);
    return status;
}
