/* Axes, series and legends, sized for a figure one column wide. Lengths are in points. */
#ifndef SS_REPORT_PICTURE_PLOT_H
#define SS_REPORT_PICTURE_PLOT_H

#include "report/picture/canvas.h"

#define SS_FIGURE_WIDTH 240.0      /* a column of ACM's and IEEE's papers */
#define SS_WIDE_FIGURE_WIDTH 500.0 /* both columns */
#define SS_LABEL_FONT_SIZE 7.0     /* the size of labels */

typedef struct ss_axis {
    double low, high, step; /* ticks are at the multiples of `step` */
    bool powers;            /* a tick at v is numbered 10^v */
    bool unnumbered;        /* ticks have no numbers */
} ss_axis;

/** An axis that holds `least` to `most`, with about `steps` round steps. */
ss_axis ss_axis_over(double least, double most, double steps);

typedef struct ss_plot {
    cairo_t *cairo;
    ss_box frame; /* the numbers lie outside it */
    ss_axis x, y;
} ss_plot;

/** Converts data coordinates to a point on the page. */
ss_vec2 ss_plot_place(const ss_plot *plot, ss_vec2 value);
void ss_plot_draw_axes(const ss_plot *plot);

/** A series has a shape as well as a colour, so that it can be told apart in greyscale. */
void ss_plot_mark(cairo_t *cairo, ss_vec2 at, size_t series);

/** These write a label, centred on a point and at most `room` long. The second reads upward. */
void ss_plot_label(cairo_t *cairo, ss_vec2 at, double room, const char *text);
void ss_plot_label_upward(cairo_t *cairo, ss_vec2 at, double room, const char *text);

/** A legend across the figure's width, with the mark of series i beside names[i]. */
double ss_plot_legend_height(const char *const *names, size_t count);
void ss_plot_draw_legend(cairo_t *cairo, double top, const char *const *names, size_t count);

#endif
