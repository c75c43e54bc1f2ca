/* Figure 2 of "Scenario Space" (2011): panel quality by rank, with the sets marked. */
#include "analyze/sets/sets.h"
#include "report/paper/paper.h"
#include "report/picture/plot.h"
#include "study/stored/columns.h"

#include <gsl/gsl_sort_double.h>
#include <stdlib.h>

#define LEFT 10.0
#define ROW_HEIGHT 68.0
#define FINEST_STEP 1.2 /* points between marks */

static const char *const legend[SS_SET_COUNT] = {"failure set", "challenge set", "the rest"};

typedef struct curve {
    const char *category;
    double *quality; /* in ascending order */
    size_t count, population;
    size_t missing; /* the lowest ranks, which an extract without the failure set lacks */
} curve;

typedef struct curves {
    curve items[SS_CATEGORIES_A_PAGE];
    size_t count;
} curves;

static size_t last_rank(const curve *c, int set)
{
    return (c->population * ss_set_percents[set] + 99) / 100;
}

static double share_at(const curve *c, size_t rank)
{
    return log10(100.0 * (double)rank / (double)c->population);
}

static void draw_curve(cairo_t *cairo, const curve *c, ss_box frame)
{
    ss_plot plot = {
        cairo, frame,
        (ss_axis){ss_min(share_at(c, 1), 0), 2, c->population > 100000 ? 2 : 1, .powers = true},
        ss_axis_over(c->quality[0], c->quality[c->count - 1], 4)};
    ss_plot_draw_axes(&plot);
    ss_plot_label(cairo, (ss_vec2){ss_box_centre(frame).x - 6, frame.ymin - 3},
                  frame.xmax - frame.xmin + 12, c->category);
    ss_vec2 last = {0, 0};
    for (size_t i = c->count; i-- > 0;) { /* draw the hardest last, so on top */
        size_t rank = c->missing + i + 1;
        ss_vec2 at = ss_plot_place(&plot, (ss_vec2){share_at(c, rank), c->quality[i]});
        if (ss_distance(at, last) < FINEST_STEP && rank != last_rank(c, SS_SET_FAILURE) &&
            rank != last_rank(c, SS_SET_CHALLENGE))
            continue;
        ss_plot_mark(cairo, last = at,
                     rank <= last_rank(c, SS_SET_FAILURE)     ? SS_SET_FAILURE
                     : rank <= last_rank(c, SS_SET_CHALLENGE) ? SS_SET_CHALLENGE
                                                              : SS_SET_REST);
    }
}

static double panels_height(const curves *all)
{
    return all->count == 1 ? 2 * ROW_HEIGHT : ROW_HEIGHT * ceil((double)all->count / 2);
}

static ss_status draw(cairo_t *cairo, const void *data, ss_error *err)
{
    (void)err;
    const curves *all = data;
    double height = panels_height(all), top = ss_plot_legend_height(legend, SS_SET_COUNT);
    ss_vec2 cell = all->count == 1 ? (ss_vec2){SS_FIGURE_WIDTH - LEFT, height}
                                   : (ss_vec2){(SS_FIGURE_WIDTH - LEFT) / 2, ROW_HEIGHT};
    ss_plot_draw_legend(cairo, 0, legend, SS_SET_COUNT);
    for (size_t i = 0; i < all->count; i++) {
        size_t row = i / 2;
        ss_vec2 at = {LEFT + cell.x * (double)(i % 2), top + cell.y * (double)row};
        draw_curve(cairo, &all->items[i],
                   (ss_box){at.x + 21, at.y + 11, at.x + cell.x - 3, at.y + cell.y - 12});
    }
    ss_plot_label_upward(cairo, (ss_vec2){7, top + height / 2}, height, "panel quality");
    ss_plot_label(cairo, (ss_vec2){(LEFT + SS_FIGURE_WIDTH) / 2, top + height + 7}, 0,
                  "scenarios, the hardest first (%)");
    return SS_OK;
}

static ss_status add_curve(ss_study *study, const char *category, curves *all, ss_error *err)
{
    size_t count = ss_study_scenario_count(study, category), failures = 0;
    if (count == 0 || !ss_stored_has(study, category, SS_STORED_PANEL_QUALITY))
        return SS_OK;
    curve *c = &all->items[all->count++];
    *c = (curve){
        .category = category, .count = count, .population = ss_study_population(study, category)};
    SS_TRY(ss_stored_read(study, category, SS_STORED_PANEL_QUALITY, &c->quality, err));
    gsl_sort(c->quality, 1, count);
    SS_TRY(ss_stored_failure_count(study, category, &failures, err));
    c->missing = failures == 0 ? last_rank(c, SS_SET_FAILURE) : 0;
    return SS_OK;
}

ss_status ss_paper_quality_figure(ss_paper_writer *writer, ss_error *err)
{
    curves all = {0};
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < writer->scope.count; i++)
        status = add_curve(writer->study, writer->scope.categories[i], &all, err);
    const ss_figure figure = {
        "quality", "The distribution of panel quality, with the failure and challenge sets",
        ss_plot_legend_height(legend, SS_SET_COUNT) + panels_height(&all) + 11, draw, .data = &all};
    if (status == SS_OK && all.count > 0)
        status = ss_paper_save_figure(writer, figure, err);
    for (size_t i = 0; i < all.count; i++)
        free(all.items[i].quality);
    return status;
}
