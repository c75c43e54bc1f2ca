/* SteerPlex's Figure 2: what the features count, shown on one scenario. */
#include "complexity/interactions/thresholds.h"
#include "complexity/steerplex/features.h"
#include "complexity/steerplex/obstacle_groups.h"
#include "core/text/number.h"
#include "io/study/rows/scenarios.h"
#include "report/paper/paper.h"
#include "report/picture/scene_grid.h"
#include "study/stored/columns.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { CLEAR_INTERACTIONS = 40, MOST_INTERACTIONS = 100000, NEAR_COLOUR = 4, PANELS = 8 };

typedef struct annotated_scenario {
    double *all_features;
    const double *features; /* of the scenario shown */
    ss_scenario_list list;
    ss_waypoints waypoints;
    ss_interactions all, of_reference;
    ss_box bounds;   /* of the interactions */
    size_t *leaders; /* [obstacles]: the obstacle that represents each one's group */
    ss_colour *by_group, *near_any, *near_reference; /* [obstacles] */
} annotated_scenario;

/* Prefers a scenario with many interactions and nearby obstacles, both of the reference agent and
 * of the others, but with few enough interactions that each can be seen. */
static size_t choose_row(const double *features, size_t count)
{
    size_t best = 0;
    double best_score = -INFINITY;
    for (size_t row = 0; row < count; row++) {
        const double *f = features + row * SS_FEATURE_COUNT;
        double score = f[SS_F_I] > CLEAR_INTERACTIONS
                           ? -f[SS_F_I]
                           : ss_min(f[SS_F_I_REF], f[SS_F_I] - f[SS_F_I_REF]) +
                                 ss_min(f[SS_F_O_REF], f[SS_F_O] - f[SS_F_O_REF]);
        if (score > best_score) {
            best = row;
            best_score = score;
        }
    }
    return best;
}

typedef struct visit {
    annotated_scenario *shown;
    const ss_interaction *interaction;
} visit;

static bool mark_if_near(void *context, size_t obstacle)
{
    const visit *v = context;
    const ss_map *map = v->shown->list.items[0]->map;
    if (ss_obstacle_distance(map, obstacle, v->interaction->position) < SS_NEAR_DISTANCE) {
        v->shown->near_any[obstacle] = ss_series_colour(NEAR_COLOUR);
        if (v->interaction->agents[0] == 0)
            v->shown->near_reference[obstacle] = ss_series_colour(NEAR_COLOUR);
    }
    return true;
}

static ss_status annotate(annotated_scenario *a, ss_error *err)
{
    const ss_map *map = a->list.items[0]->map;
    size_t obstacles = map->obstacle_count, groups = 0;
    a->leaders = calloc(obstacles + 1, sizeof *a->leaders);
    a->by_group = calloc(3 * obstacles + 1, sizeof *a->by_group);
    a->of_reference.items = calloc(a->all.count + 1, sizeof *a->all.items);
    if (!a->leaders || !a->by_group || !a->of_reference.items)
        return ss_fail_memory(err);
    a->near_any = a->by_group + obstacles;
    a->near_reference = a->near_any + obstacles;
    ss_find_obstacle_groups(map, a->leaders);
    for (size_t i = 0; i < obstacles; i++) {
        if (!a->by_group[a->leaders[i]])
            a->by_group[a->leaders[i]] = ss_series_colour(groups++);
        a->by_group[i] = a->by_group[a->leaders[i]];
    }
    for (const ss_interaction *at = a->all.items; at != a->all.items + a->all.count; at++) {
        a->bounds = ss_box_union(a->bounds, ss_box_at(at->position));
        if (at->agents[0] == 0)
            a->of_reference.items[a->of_reference.count++] = *at;
        ss_map_visit(map, ss_box_grow(ss_box_at(at->position), SS_NEAR_DISTANCE), mark_if_near,
                     &(visit){a, at});
    }
    return SS_OK;
}

static ss_status draw(cairo_t *cairo, const void *data, ss_error *err)
{
    const annotated_scenario *a = data;
    const struct {
        const char *caption;
        int feature; /* whose value is given, or -1 */
        ss_scene scene;
    } panels[PANELS] = {
        {"(a) scenario", -1, {.hides_paths = true}},
        {"(b) obstacle groups", SS_F_OG, {.hides_paths = true, .obstacle_colours = a->by_group}},
        {"(c) shortest paths", -1, {0}},
        {"(d) interactions", SS_F_I, {.hides_paths = true, .interactions = &a->all}},
        {"(e) the reference's",
         SS_F_I_REF,
         {.hides_paths = true, .interactions = &a->of_reference}},
        {"(f) near obstacles",
         SS_F_O,
         {.hides_paths = true, .interactions = &a->all, .obstacle_colours = a->near_any}},
        {"(g) the reference's",
         SS_F_O_REF,
         {.hides_paths = true,
          .interactions = &a->of_reference,
          .obstacle_colours = a->near_reference}},
        {"(h) open area, m²",
         SS_F_OPEN,
         {.hides_paths = true,
          .interactions = &a->all,
          .shaded = a->all.count ? &a->bounds : NULL}}};
    for (size_t i = 0; i < PANELS; i++) {
        char caption[128], value[SS_NUMBER_BYTES];
        int feature = panels[i].feature;
        ss_scene scene = panels[i].scene;
        scene.scenario = a->list.items[0];
        scene.view = ss_scene_view(scene.scenario, false);
        if (feature >= 0) {
            ss_format_fixed(value, a->features[feature], feature == SS_F_OPEN);
            snprintf(caption, sizeof caption, "%s\n%s = %s", panels[i].caption,
                     ss_feature_names[feature], value);
        }
        SS_TRY(ss_scene_grid_draw(cairo, i, PANELS, feature >= 0 ? caption : panels[i].caption,
                                  &scene, err));
    }
    return SS_OK;
}

static ss_status write_figure(ss_paper_writer *writer, annotated_scenario *a, ss_error *err)
{
    ss_study *study = writer->study;
    const char *category = writer->scope.categories[0];
    SS_TRY(ss_stored_read(study, category, SS_STORED_FEATURES, &a->all_features, err));
    size_t row = choose_row(a->all_features, ss_study_scenario_count(study, category));
    a->features = a->all_features + row * SS_FEATURE_COUNT;
    if (a->features[SS_F_I] > MOST_INTERACTIONS)
        return SS_OK;
    bool on_grid =
        strcmp(ss_study_get_text(study, category, "complexity", "paths", ""), "grid") == 0;
    SS_TRY(ss_study_read_scenarios(study, category, row, 1, &a->list, err));
    ss_scenario *scenario = a->list.items[0];
    SS_TRY(ss_scenario_plan(scenario, err));
    SS_TRY(
        ss_waypoints_find(scenario, on_grid ? SS_PATHS_GRID : SS_PATHS_EXACT, &a->waypoints, err));
    SS_TRY(ss_interactions_find(&a->waypoints, &a->all, err));
    SS_TRY(annotate(a, err));
    ss_name shows;
    snprintf(shows.text, sizeof shows.text,
             "What the features count, in %s/%" PRId64 ": dots are expected interactions, red for "
             "the reference agent's, and obstacles near one are blue",
             category, scenario->index);
    return ss_paper_save_figure(
        writer, (ss_figure){"features", shows.text, ss_scene_grid_height(PANELS), draw, .data = a},
        err);
}

ss_status ss_paper_features_figure(ss_paper_writer *writer, ss_error *err)
{
    annotated_scenario a = {.bounds = SS_EMPTY_BOX};
    ss_status status = write_figure(writer, &a, err);
    free(a.all_features);
    free(a.leaders);
    free(a.by_group);
    ss_interactions_free(&a.all);
    ss_interactions_free(&a.of_reference);
    ss_waypoints_free(&a.waypoints);
    ss_scenario_list_free(&a.list);
    return status;
}
