#include "report/picture/plot.h"

#include "core/text/number.h"

#include <string.h>

#define NUMBER_FONT_SIZE 6.0
#define TICK 2.0
#define INSET 3.0 /* keeps marks at the ends of an axis off the frame */
#define MARK 1.7
#define LEGEND_LINE 10.0
#define LETTER_WIDTH 4.0 /* points: slightly more than the mean width of a letter in a label */

enum { GRID_GREY = 0xe6e6e6, MOST_TICKS = 20 };

ss_axis ss_axis_over(double least, double most, double steps)
{
    if (!(least <= most) || !isfinite(most - least))
        least = most = 0;
    if (most - least <= 1e-6 * ss_max(fabs(most), 1e-3)) {
        least = least > 0 ? 0 : least;
        most = most > least ? most : least + 1;
    }
    double rough = (most - least) / steps, power = pow(10, floor(log10(rough)));
    double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
    return (ss_axis){
        .low = step * floor(least / step + 1e-9), .high = step * ceil(most / step - 1e-9), step};
}

static double along(ss_axis axis, double value, double from, double to)
{
    return from + (to - from) * ss_clamp((value - axis.low) / (axis.high - axis.low), 0, 1);
}

ss_vec2 ss_plot_place(const ss_plot *plot, ss_vec2 value)
{
    ss_box inner = ss_box_grow(plot->frame, -INSET);
    return (ss_vec2){along(plot->x, value.x, inner.xmin, inner.xmax),
                     along(plot->y, value.y, inner.ymax, inner.ymin)};
}

/* Gives the value at a tick, and returns false past the last tick. */
static bool tick_at(ss_axis axis, int tick, double *value)
{
    *value = axis.step * (ceil(axis.low / axis.step - 1e-9) + tick);
    return tick < MOST_TICKS && *value <= axis.high + 1e-9 * axis.step;
}

static void write_number(cairo_t *cairo, ss_axis axis, double value, ss_vec2 at, double align)
{
    if (axis.unnumbered)
        return;
    char number[SS_NUMBER_BYTES], text[SS_NUMBER_BYTES + 1];
    double unit = value == 0 || axis.step < 1e3 ? 1 : axis.step < 1e6 ? 1e3 : 1e6;
    if (axis.powers)
        ss_format_significant(number, pow(10, value), 6);
    else
        ss_format_fixed(number, value / unit,
                        (int)ss_clamp(ceil(-log10(axis.step / unit) - 1e-9), 0, 9));
    snprintf(text, sizeof text, "%s%s", number, unit == 1 ? "" : unit == 1e3 ? "k" : "M");
    ss_canvas_text(cairo, at, (ss_text_style){NUMBER_FONT_SIZE, SS_SOFT_INK, .align = align}, text);
}

void ss_plot_draw_axes(const ss_plot *plot)
{
    cairo_t *cairo = plot->cairo;
    ss_box frame = plot->frame;
    double value = 0;
    for (int tick = 0; tick_at(plot->y, tick, &value); tick++) {
        double y = ss_plot_place(plot, (ss_vec2){0, value}).y;
        ss_canvas_line(cairo, (ss_vec2){frame.xmin, y}, (ss_vec2){frame.xmax, y});
        ss_canvas_stroke(cairo, GRID_GREY, 1, 0.4);
        write_number(cairo, plot->y, value, (ss_vec2){frame.xmin - 2, y + 2.1}, 1);
    }
    for (int tick = 0; tick_at(plot->x, tick, &value); tick++) {
        ss_vec2 at = {ss_plot_place(plot, (ss_vec2){value, 0}).x, frame.ymax};
        ss_canvas_line(cairo, at, (ss_vec2){at.x, at.y + TICK});
        ss_canvas_stroke(cairo, SS_SOFT_INK, 1, 0.5);
        /* Shift the last number left, away from the next panel and the page's edge. */
        write_number(cairo, plot->x, value, (ss_vec2){at.x, at.y + TICK + 6},
                     at.x > frame.xmax - 2 * INSET ? 0.75 : 0.5);
    }
    ss_vec2 corner = {frame.xmin, frame.ymax};
    ss_canvas_line(cairo, corner, (ss_vec2){frame.xmin, frame.ymin});
    ss_canvas_line(cairo, corner, (ss_vec2){frame.xmax, frame.ymax});
    ss_canvas_stroke(cairo, SS_SOFT_INK, 1, 0.5);
}

void ss_plot_mark(cairo_t *cairo, ss_vec2 at, size_t series)
{
    /* Five shapes and eight colours make forty series. The first shape is a disc. */
    static const struct {
        int corners;
        double turn, size;
    } shapes[] = {{16, 0, 1}, {4, 0.125, 1.25}, {3, 0.75, 1.4}, {4, 0, 1.3}, {3, 0.25, 1.4}};
    int corners = shapes[series % 5].corners;
    for (int i = 0; i < corners; i++) {
        double angle = 2 * M_PI * (shapes[series % 5].turn + (double)i / corners);
        double reach = MARK * shapes[series % 5].size;
        cairo_line_to(cairo, at.x + reach * cos(angle), at.y + reach * sin(angle));
    }
    ss_canvas_fill(cairo, ss_series_colour(series), 1);
}

void ss_plot_label(cairo_t *cairo, ss_vec2 at, double room, const char *text)
{
    ss_canvas_text(cairo, at,
                   (ss_text_style){SS_LABEL_FONT_SIZE, SS_INK, .align = 0.5, .room = room}, text);
}

void ss_plot_label_upward(cairo_t *cairo, ss_vec2 at, double room, const char *text)
{
    cairo_save(cairo);
    cairo_translate(cairo, at.x, at.y);
    cairo_rotate(cairo, -M_PI / 2);
    ss_plot_label(cairo, (ss_vec2){0, 0}, room, text);
    cairo_restore(cairo);
}

static size_t legend_columns(const char *const *names, size_t count)
{
    size_t longest = 1;
    for (size_t i = 0; i < count; i++)
        longest = strlen(names[i]) > longest ? strlen(names[i]) : longest;
    return (size_t)ss_clamp(SS_FIGURE_WIDTH / (14 + LETTER_WIDTH * (double)longest), 1,
                            ss_max((double)count, 1));
}

double ss_plot_legend_height(const char *const *names, size_t count)
{
    return 3 + LEGEND_LINE * ceil((double)count / (double)legend_columns(names, count));
}

void ss_plot_draw_legend(cairo_t *cairo, double top, const char *const *names, size_t count)
{
    size_t columns = legend_columns(names, count);
    double width = (SS_FIGURE_WIDTH - 10) / (double)columns;
    for (size_t i = 0; i < count; i++) {
        size_t line = i / columns;
        ss_vec2 at = {14 + width * (double)(i % columns), top + LEGEND_LINE * ((double)line + 0.5)};
        ss_plot_mark(cairo, at, i);
        ss_canvas_text(cairo, (ss_vec2){at.x + 5, at.y + 2.4},
                       (ss_text_style){SS_LABEL_FONT_SIZE, SS_INK, .room = width - 10}, names[i]);
    }
}
