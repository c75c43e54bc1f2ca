/* Each category's hardest scenario, with the trajectories of the algorithm that does worst. */
#include "core/text/number.h"
#include "report/paper/paper.h"
#include "report/picture/scene_grid.h"
#include "study/runs/stored_run.h"
#include "study/stored/columns.h"
#include "study/stored/repeats.h"
#include "study/stored/revision.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MOST_AGENTS = 200 }; /* a larger crowd takes long to run again, and is unreadable so small */

typedef struct hardest_runs {
    ss_scenario_list scenarios;
    ss_trajectory runs[SS_CATEGORIES_A_PAGE];
    char captions[SS_CATEGORIES_A_PAGE][200];
} hardest_runs;

static ss_status draw(cairo_t *cairo, const void *data, ss_error *err)
{
    const hardest_runs *all = data;
    for (size_t i = 0; i < all->scenarios.count; i++) {
        const ss_scenario *scenario = all->scenarios.items[i];
        const ss_scene scene = {.scenario = scenario,
                                .trajectory = &all->runs[i],
                                .view =
                                    ss_scene_widen(ss_scene_view(scenario, false), &all->runs[i])};
        SS_TRY(ss_scene_grid_draw(cairo, i, all->scenarios.count, all->captions[i], &scene, err));
    }
    return SS_OK;
}

static ss_status find_hardest(ss_study *study, const char *category, size_t *hardest, ss_error *err)
{
    double *quality = NULL;
    SS_TRY(ss_stored_read(study, category, SS_STORED_PANEL_QUALITY, &quality, err));
    for (size_t row = 0, count = ss_study_scenario_count(study, category); row < count; row++)
        if (quality[row] < quality[*hardest])
            *hardest = row;
    free(quality);
    return SS_OK;
}

/* Gets the algorithms' runs of the last scenario, and keeps the one of lowest quality. */
static ss_status keep_worst_run(hardest_runs *all, ss_stored_at at,
                                const ss_algorithm_list *algorithms, ss_error *err)
{
    size_t last = all->scenarios.count - 1;
    ss_scenario *scenario = all->scenarios.items[last];
    SS_TRY(ss_scenario_plan(scenario, err));
    double lowest = INFINITY;
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < algorithms->count; i++) {
        ss_trajectory run = {0};
        ss_outcome outcome;
        status = ss_stored_run(at, scenario, algorithms->items[i], 1, NULL, &run, &outcome, err);
        if (status == SS_OK && run.count > 0 && outcome.quality < lowest) {
            ss_trajectory replaced = all->runs[last];
            all->runs[last] = run;
            run = replaced;
            char quality[SS_NUMBER_BYTES];
            ss_format_fixed(quality, lowest = outcome.quality, 2);
            snprintf(all->captions[last], sizeof all->captions[last],
                     "%.60s\n#%" PRId64 " %.60s %.8s", at.category, scenario->index,
                     ss_algorithm_name(algorithms->items[i]), quality);
        }
        ss_trajectory_free(&run);
    }
    return status;
}

static ss_status add_hardest(ss_study *study, const char *category,
                             const ss_algorithm_list *algorithms, hardest_runs *all, ss_error *err)
{
    if (algorithms->count == 0 || ss_study_scenario_count(study, category) == 0 ||
        !ss_stored_has(study, category, SS_STORED_PANEL_QUALITY))
        return SS_OK;
    size_t row = 0;
    SS_TRY(find_hardest(study, category, &row, err));
    SS_TRY(ss_study_read_scenarios(study, category, row, 1, &all->scenarios, err));
    if (all->scenarios.items[all->scenarios.count - 1]->agent_count <= MOST_AGENTS)
        SS_TRY(keep_worst_run(all, (ss_stored_at){study, category, row}, algorithms, err));
    if (all->runs[all->scenarios.count - 1].count == 0)
        ss_scenario_free(all->scenarios.items[--all->scenarios.count]);
    return SS_OK;
}

ss_status ss_paper_hardest_figure(ss_paper_writer *writer, ss_error *err)
{
    hardest_runs all = {0};
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < writer->scope.count; i++) {
        const char *category = writer->scope.categories[i];
        ss_algorithm_list algorithms = {0};
        const char *name;
        for (size_t a = 0; (name = ss_study_algorithm(writer->study, category, a)); a++)
            if (!ss_revision_differs(writer->study, category, name))
                ss_stored_algorithm_add(writer->study, category, name, &algorithms);
        status = add_hardest(writer->study, category, &algorithms, &all, err);
        ss_algorithms_free(&algorithms);
    }
    const ss_figure figure = {
        "hardest",
        "The hardest scenario of each category, with its index, and the trajectories and quality "
        "of the algorithm that does worst in it, among those that are built in or whose run was "
        "kept; a cross marks a collision, and a square an agent that "
        "never arrives",
        ss_scene_grid_height(all.scenarios.count), draw, .data = &all};
    if (status == SS_OK && all.scenarios.count > 0)
        status = ss_paper_save_figure(writer, figure, err);
    for (size_t i = 0; i < all.scenarios.count; i++)
        ss_trajectory_free(&all.runs[i]);
    ss_scenario_list_free(&all.scenarios);
    return status;
}
