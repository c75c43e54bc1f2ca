/* Predicted against measured difficulty, with a panel for each category. */
#include "analyze/stats/statistics.h"
#include "core/text/number.h"
#include "report/paper/paper.h"
#include "report/picture/plot.h"
#include "study/stored/columns.h"

#include <stdlib.h>

#define LEFT 10.0

enum { MOST_POINTS = 400 }; /* in a panel, or four times as many in a lone one */

typedef struct cloud {
    const char *category;
    double *predicted, *measured;
    size_t count;
} cloud;

typedef struct clouds {
    cloud items[SS_CATEGORIES_A_PAGE];
    size_t count;
} clouds;

static size_t columns_of(const clouds *all)
{
    return all->count == 1 ? 1 : all->count <= 4 ? 2 : 3;
}

static ss_vec2 cell_of(const clouds *all)
{
    double width = (SS_FIGURE_WIDTH - LEFT) / (double)columns_of(all);
    return (ss_vec2){width, all->count == 1 ? 0.75 * width : width};
}

static double panels_height(const clouds *all)
{
    return cell_of(all).y * ceil((double)all->count / (double)columns_of(all));
}

static void draw_cloud(cairo_t *cairo, const cloud *c, ss_box frame, size_t most)
{
    size_t shown = c->count < most ? c->count : most;
    double highest = 0;
    for (size_t i = 0; i < shown; i++) {
        size_t row = i * c->count / shown;
        highest = fmax(highest, fmax(c->predicted[row], c->measured[row]));
    }
    const ss_axis axis = ss_axis_over(0, highest, 3);
    ss_plot plot = {cairo, frame, axis, axis};
    if (axis.step < 0.1 && axis.high > 2.5 * axis.step)
        plot.x.step *= 2; /* longer numbers need more room */
    ss_plot_draw_axes(&plot);
    ss_canvas_line(cairo, ss_plot_place(&plot, (ss_vec2){0, 0}),
                   ss_plot_place(&plot, (ss_vec2){axis.high, axis.high}));
    ss_canvas_stroke(cairo, SS_SOFT_INK, 1, 0.4);
    for (size_t i = 0; i < shown; i++) {
        size_t row = i * c->count / shown;
        ss_canvas_circle(cairo,
                         ss_plot_place(&plot, (ss_vec2){c->predicted[row], c->measured[row]}), 0.6);
        ss_canvas_fill(cairo, ss_series_colour(0), 0.5);
    }
    ss_canvas_text(cairo, (ss_vec2){ss_box_centre(frame).x - 7, frame.ymin - 3},
                   (ss_text_style){6, SS_INK, .align = 0.5, .room = frame.xmax - frame.xmin + 18},
                   c->category);
    double r = ss_correlation(c->predicted, 1, c->measured, 1, c->count);
    char number[SS_NUMBER_BYTES], label[SS_NUMBER_BYTES + 4];
    ss_format_fixed(number, r, 2);
    snprintf(label, sizeof label, "r = %s", number);
    if (!isnan(r))
        ss_canvas_text(cairo, (ss_vec2){frame.xmax - 1, frame.ymax - 5},
                       (ss_text_style){6, SS_INK, .align = 1}, label);
}

static ss_status draw(cairo_t *cairo, const void *data, ss_error *err)
{
    (void)err;
    const clouds *all = data;
    ss_vec2 cell = cell_of(all);
    for (size_t i = 0; i < all->count; i++) {
        size_t row = i / columns_of(all);
        ss_vec2 at = {LEFT + cell.x * (double)(i % columns_of(all)), cell.y * (double)row};
        draw_cloud(cairo, &all->items[i],
                   (ss_box){at.x + 18, at.y + 11, at.x + cell.x - 3, at.y + cell.y - 12},
                   all->count == 1 ? 4 * MOST_POINTS : MOST_POINTS);
    }
    double height = panels_height(all);
    ss_plot_label_upward(cairo, (ss_vec2){7, height / 2}, height, "measured difficulty");
    ss_plot_label(cairo, (ss_vec2){(LEFT + SS_FIGURE_WIDTH) / 2, height + 7}, 0,
                  "predicted difficulty");
    return SS_OK;
}

static ss_status add_cloud(ss_study *study, const char *category, clouds *all, ss_error *err)
{
    size_t count = ss_study_scenario_count(study, category);
    if (count == 0 || !ss_stored_has(study, category, SS_STORED_PANEL_QUALITY) ||
        !ss_stored_has(study, category, SS_STORED_PREDICTED))
        return SS_OK;
    cloud *c = &all->items[all->count++];
    *c = (cloud){.category = category, .count = count};
    SS_TRY(ss_stored_read(study, category, SS_STORED_PREDICTED, &c->predicted, err));
    SS_TRY(ss_stored_read(study, category, SS_STORED_PANEL_QUALITY, &c->measured, err));
    for (size_t row = 0; row < count; row++)
        c->measured[row] = 1 - c->measured[row];
    return SS_OK;
}

ss_status ss_paper_prediction_figure(ss_paper_writer *writer, ss_error *err)
{
    clouds all = {0};
    ss_status status = SS_OK;
    for (size_t i = 0; status == SS_OK && i < writer->scope.count; i++)
        status = add_cloud(writer->study, writer->scope.categories[i], &all, err);
    const ss_figure figure = {"prediction",
                              "Predicted against measured difficulty, which is 1 minus the panel's "
                              "quality; the dots are a sample, and r is over all scenarios",
                              panels_height(&all) + 11, draw, .data = &all};
    if (status == SS_OK && all.count > 0)
        status = ss_paper_save_figure(writer, figure, err);
    for (size_t i = 0; i < all.count; i++) {
        free(all.items[i].predicted);
        free(all.items[i].measured);
    }
    return status;
}
