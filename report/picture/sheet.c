#include "report/picture/sheet.h"

#include "core/text/number.h"
#include "report/picture/scene.h"
#include "report/picture/symbols.h"
#include "robot/model/measures.h"

#include <stdlib.h>
#include <string.h>

/* In points. */
#define MARGIN 14.0
#define GAP 10.0
#define HEADING 25.0 /* above a panel, for its title and caption */
#define LONE_PANEL 560.0
#define SMALLEST_PANEL 190.0
#define DEFAULT_PAGE_WIDTH 1140.0

typedef struct layout {
    size_t each; /* panels of one scenario */
    size_t columns;
    ss_vec2 panel, page;
    unsigned legend;
    double legend_top;
} layout;

typedef struct run {
    ss_trajectory trajectory;
    ss_outcome outcome;
} run;

ss_status ss_sheet_add(ss_sheet *sheet, const ss_scenario *scenario, const char *name,
                       ss_error *err)
{
    ss_scenario *copy = NULL;
    SS_TRY(ss_scenario_copy(scenario, name, &copy, err));
    SS_TRY(ss_scenario_list_add(&sheet->scenarios, copy, err));
    return ss_scenario_plan(copy, err);
}

void ss_sheet_free(ss_sheet *sheet)
{
    ss_scenario_list_free(&sheet->scenarios);
}

/* Width over height of the panels: the mean of the scenarios', kept near a square for many. */
static double choose_aspect(const ss_scenario_list *scenarios, bool whole)
{
    double width = 0, height = 0;
    for (size_t i = 0; i < scenarios->count; i++) {
        ss_box view = ss_scene_view(scenarios->items[i], whole);
        ss_vec2 size = {view.xmax - view.xmin, view.ymax - view.ymin};
        width += size.x / ss_max(size.x, size.y);
        height += size.y / ss_max(size.x, size.y);
    }
    return scenarios->count == 1 ? ss_clamp(width / height, 0.8, 3)
                                 : ss_clamp(width / height, 1, 2);
}

/* Prefers a page of about 3:2 with a full last row, and keeps a scenario's panels in one row. */
static size_t choose_columns(size_t scenarios, size_t each, double aspect)
{
    size_t panels = scenarios * each, step = scenarios > 1 ? each : 1, best = step;
    if ((panels <= 3 || (scenarios == 1 && each == 4)) && aspect < 1.5)
        return panels;
    double least = INFINITY;
    for (size_t columns = step; columns <= panels; columns += step) {
        size_t rows = (panels + columns - 1) / columns;
        double shape = (double)columns * aspect / (double)rows / 1.5;
        double cost = ss_max(shape, 1 / shape) * (rows * columns == panels ? 1 : 1.4);
        if (cost < least) {
            least = cost;
            best = columns;
        }
    }
    return best;
}

static size_t count_without_path(const ss_scenario *scenario)
{
    size_t count = 0;
    for (size_t i = 0; i < scenario->agent_count; i++)
        count += scenario->routes[i].path.count == 0;
    return count;
}

static unsigned choose_legend(const ss_sheet *sheet, const ss_sheet_options *options)
{
    const ss_scenario_list *scenarios = &sheet->scenarios;
    unsigned parts = options->interactions ? SS_LEGEND_INTERACTIONS : 0;
    if (options->algorithms.count > 0 || sheet->recording.trajectory)
        return parts | SS_LEGEND_RUNS;
    for (size_t i = 0; i < scenarios->count; i++)
        if (count_without_path(scenarios->items[i]) > 0)
            parts |= SS_LEGEND_NO_PATH;
    return parts | SS_LEGEND_PATHS;
}

static layout lay_out(const ss_sheet *sheet, const ss_sheet_options *options)
{
    const ss_scenario_list *scenarios = &sheet->scenarios;
    layout page = {.each = options->algorithms.count ? options->algorithms.count : 1,
                   .legend = choose_legend(sheet, options)};
    size_t panels = scenarios->count * page.each;
    double aspect = choose_aspect(scenarios, options->whole);
    page.columns =
        options->columns ? options->columns : choose_columns(scenarios->count, page.each, aspect);
    double columns = (double)page.columns, rows = ceil((double)panels / columns);
    double widest = ss_min(LONE_PANEL, (LONE_PANEL * 20 / rows) * aspect);
    page.panel.x = round(ss_max(ss_min(DEFAULT_PAGE_WIDTH / columns, widest), SMALLEST_PANEL));
    page.panel.y = HEADING + ss_scene_height(page.panel.x, aspect);
    page.page.x = 2 * MARGIN + columns * (page.panel.x + GAP) - GAP;
    page.legend_top = MARGIN + rows * (page.panel.y + GAP) - GAP / 2;
    page.page.y =
        page.legend_top + ss_legend_height(page.legend, page.page.x - 2 * MARGIN) + MARGIN / 2;
    return page;
}

typedef struct heading {
    char title[1024], caption[200];
} heading;

static void append_count(char *caption, size_t size, size_t count, const char *one,
                         const char *many)
{
    size_t used = strlen(caption);
    snprintf(caption + used, size - used, "%s%zu %s", used ? ", " : "", count,
             count == 1 ? one : many);
}

static heading describe_plan(const ss_scene *scene)
{
    const ss_scenario *scenario = scene->scenario;
    heading text = {"", ""};
    char *caption = text.caption;
    size_t size = sizeof text.caption, without_path = count_without_path(scenario);
    snprintf(text.title, sizeof text.title, "%s", scenario->source);
    append_count(caption, size, scenario->agent_count, "agent", "agents");
    append_count(caption, size, scenario->map->obstacle_count, "obstacle", "obstacles");
    if (scene->interactions)
        append_count(caption, size, scene->interactions->count, "interaction", "interactions");
    if (without_path > 0)
        append_count(caption, size, without_path, "has no path", "have no path");
    return text;
}

/* `algorithm` is NULL for a recording. */
static heading describe_run(const ss_scenario *scenario, const ss_algorithm *algorithm,
                            const ss_trajectory *walked, const ss_outcome *outcome)
{
    heading text;
    char quality[SS_NUMBER_BYTES];
    ss_format_fixed(quality, outcome->quality, 3);
    snprintf(text.title, sizeof text.title, "%s%s%s", scenario->source, algorithm ? " · " : "",
             algorithm ? ss_algorithm_name(algorithm) : "");
    snprintf(text.caption, sizeof text.caption, "%squality %s, %u collision%s, %u of %zu arrived",
             outcome->clean ? "clean, " : "", quality, outcome->collisions,
             outcome->collisions == 1 ? "" : "s", outcome->arrived, scenario->agent_count);
    if (outcome->robot_end != SS_EPISODE_RUNNING) {
        const ss_track *robot = walked->tracks;
        char time[SS_NUMBER_BYTES];
        ss_format_fixed(time, robot->count > 0 ? robot->samples[robot->count - 1].time : 0, 2);
        snprintf(text.caption, sizeof text.caption, "as a robot: %s at %s s",
                 ss_episode_end_name(outcome->robot_end), time);
    }
    return text;
}

static ss_status draw_panel(cairo_t *cairo, const layout *page, size_t place, const ss_scene *scene,
                            const heading *text, ss_error *err)
{
    size_t row = place / page->columns, column = place % page->columns;
    ss_vec2 corner = {MARGIN + (double)column * (page->panel.x + GAP),
                      MARGIN + (double)row * (page->panel.y + GAP)};
    double size = ss_clamp(page->panel.x / 30, 8, 10.5);
    ss_canvas_text(cairo, (ss_vec2){corner.x, corner.y + 8},
                   (ss_text_style){size, SS_INK, .bold = true, .room = page->panel.x}, text->title);
    ss_canvas_text(cairo, (ss_vec2){corner.x, corner.y + HEADING - 5},
                   (ss_text_style){size - 0.5, SS_SOFT_INK, .room = page->panel.x}, text->caption);
    ss_box frame = {corner.x, corner.y + HEADING, corner.x + page->panel.x,
                    corner.y + page->panel.y};
    return ss_scene_draw(cairo, frame, scene, err);
}

/* Simulates every algorithm before drawing, so that all the panels can share one view. */
static ss_status draw_runs(cairo_t *cairo, const layout *page, size_t first, ss_stored_at at,
                           ss_scenario *scenario, ss_scene scene, const ss_sheet_options *options,
                           ss_error *err)
{
    ss_algorithm *const *algorithms = options->algorithms.items;
    run *runs = calloc(page->each, sizeof *runs);
    if (!runs)
        return ss_fail_memory(err);
    ss_status status = SS_OK;
    ss_box planned_view = scene.view;
    for (size_t i = 0; i < page->each && status == SS_OK; i++) {
        status = ss_stored_run(at, scenario, algorithms[i], options->threads, options->observer,
                               &runs[i].trajectory, &runs[i].outcome, err);
        scene.view = ss_box_union(scene.view, ss_scene_widen(planned_view, &runs[i].trajectory));
    }
    for (size_t i = 0; i < page->each; i++) {
        heading text = describe_run(scenario, algorithms[i], &runs[i].trajectory, &runs[i].outcome);
        scene.ends_with_robot = runs[i].outcome.robot_end != SS_EPISODE_RUNNING;
        scene.trajectory = runs[i].trajectory.count > 0 ? &runs[i].trajectory : NULL;
        scene.hides_paths = !scene.trajectory;
        if (!scene.trajectory)
            snprintf(text.caption, sizeof text.caption, "the study did not keep this run");
        if (status == SS_OK)
            status = draw_panel(cairo, page, first + i, &scene, &text, err);
        ss_trajectory_free(&runs[i].trajectory);
    }
    free(runs);
    return status;
}

static ss_status draw_recording(cairo_t *cairo, const layout *page, ss_sheet_recording recording,
                                ss_scene scene, ss_error *err)
{
    const ss_trajectory *walked = scene.trajectory = recording.trajectory;
    heading text = describe_run(scene.scenario, NULL, walked, &recording.outcome);
    scene.ends_with_robot = recording.outcome.robot_end != SS_EPISODE_RUNNING;
    scene.view = ss_scene_widen(scene.view, walked);
    if (!recording.has_goals) {
        *text.caption = '\0';
        append_count(text.caption, sizeof text.caption, walked->count, "person", "people");
        append_count(text.caption, sizeof text.caption, recording.outcome.collisions, "collision",
                     "collisions");
        scene.view = ss_scene_include(scene.view, walked);
    }
    return draw_panel(cairo, page, 0, &scene, &text, err);
}

static ss_status find_interactions(const ss_scenario *scenario, ss_interactions *interactions,
                                   ss_error *err)
{
    ss_waypoints waypoints = {0};
    ss_status status = ss_waypoints_find(scenario, SS_PATHS_EXACT, &waypoints, err);
    if (status == SS_OK)
        status = ss_interactions_find(&waypoints, interactions, err);
    ss_waypoints_free(&waypoints);
    return status;
}

static ss_status draw_scenario(cairo_t *cairo, const layout *page, const ss_sheet *sheet,
                               size_t place, const ss_sheet_options *options, ss_error *err)
{
    ss_scenario *scenario = sheet->scenarios.items[place];
    size_t first = place * page->each;
    ss_interactions interactions = {0};
    ss_scene scene = {.scenario = scenario,
                      .interactions = options->interactions ? &interactions : NULL,
                      .view = ss_scene_view(scenario, options->whole)};
    ss_status status = scene.interactions ? find_interactions(scenario, &interactions, err) : SS_OK;
    if (status == SS_OK && sheet->recording.trajectory) {
        status = draw_recording(cairo, page, sheet->recording, scene, err);
    } else if (status == SS_OK && options->algorithms.count > 0) {
        const ss_stored_at at = sheet->stored ? sheet->stored[place] : (ss_stored_at){0};
        status = draw_runs(cairo, page, first, at, scenario, scene, options, err);
    } else if (status == SS_OK) {
        heading text = describe_plan(&scene);
        status = draw_panel(cairo, page, first, &scene, &text, err);
    }
    ss_interactions_free(&interactions);
    if (status == SS_EINPUT)
        ss_error_prefix(err, "%s", scenario->source);
    return status;
}

ss_status ss_sheet_write(const ss_sheet *sheet, const ss_sheet_options *options, const char *path,
                         ss_error *err)
{
    const ss_scenario_list *scenarios = &sheet->scenarios;
    layout page = lay_out(sheet, options);
    ss_canvas canvas;
    if (options->stream)
        ss_canvas_begin(&canvas, options->stream, path,
                        (ss_vec2){ceil(page.page.x), ceil(page.page.y)});
    else
        SS_TRY(ss_canvas_open(&canvas, path, options->force, page.page, err));
    ss_status status = SS_OK;
    for (size_t i = 0; i < scenarios->count && status == SS_OK; i++) {
        status = draw_scenario(canvas.cairo, &page, sheet, i, options, err);
        if (status == SS_OK)
            status = ss_progress(options->observer, "drawing", i + 1, scenarios->count, err);
    }
    ss_legend_draw(canvas.cairo, page.legend, (ss_vec2){MARGIN, page.legend_top},
                   page.page.x - 2 * MARGIN);
    return options->stream ? ss_canvas_end(&canvas, path, status, err)
                           : ss_canvas_close(&canvas, status, err);
}
