/* A page to draw on with Cairo, saved as PNG, SVG or PDF with the same bytes on every run.
 * Lengths are in points, from the top left corner. */
#ifndef SS_REPORT_PICTURE_CANVAS_H
#define SS_REPORT_PICTURE_CANVAS_H

#include "core/math/vec2.h"
#include "io/file/output.h"

#include <cairo.h>

typedef uint32_t ss_colour; /* 0xRRGGBB */

enum {
    SS_PAPER = 0xffffff,
    SS_INK = 0x1a1a1a,
    SS_SOFT_INK = 0x595959,
    SS_OBSTACLE_GREY = 0xb4b8bd,
    SS_RULE_GREY = 0xcccccc,
    SS_ALERT = 0xd55e00 /* not among the series colours */
};

/** Colours that colour-blind readers can tell apart. They repeat after eight. */
ss_colour ss_series_colour(size_t series);

/** Must not move while it is open. */
typedef struct ss_canvas {
    cairo_t *cairo;
    FILE *stream;
    ss_output output;
} ss_canvas;

/** Checks that a picture could be saved at `path`. A wrong extension is SS_EUSAGE. */
ss_status ss_canvas_check(const char *path, bool force, ss_error *err);

/** Begins a white page in the format of the path's extension. A PNG has two pixels to the point.
 *  If this fails there is nothing to close. */
ss_status ss_canvas_open(ss_canvas *canvas, const char *path, bool force, ss_vec2 size,
                         ss_error *err);

/** Saves the page if `status`, that of the drawing, is SS_OK. Returns the first failure. */
ss_status ss_canvas_close(ss_canvas *canvas, ss_status status, ss_error *err);

/** Like open and close, but on a stream that the caller owns. An extension such as ".pdf" gives the
 *  format, and `name` is used in messages. */
void ss_canvas_begin(ss_canvas *canvas, FILE *stream, const char *extension, ss_vec2 size);
ss_status ss_canvas_end(ss_canvas *canvas, const char *name, ss_status status, ss_error *err);

/** A white RGB24 image with one pixel to the point. Release it with cairo_destroy. */
cairo_t *ss_canvas_image(ss_vec2 size);

/* These paint the current path and clear it. */
void ss_canvas_fill(cairo_t *cairo, ss_colour colour, double opacity);
void ss_canvas_stroke(cairo_t *cairo, ss_colour colour, double opacity, double width);

/* These add to the current path. */
void ss_canvas_line(cairo_t *cairo, ss_vec2 from, ss_vec2 to);
void ss_canvas_circle(cairo_t *cairo, ss_vec2 centre, double radius);
void ss_canvas_box(cairo_t *cairo, ss_box box);

typedef struct ss_text_style {
    double size;
    ss_colour colour;
    bool bold;
    double align; /* 0 starts at the point, 0.5 is centred on it, 1 ends there */
    double room;  /* the widest allowed, or 0; wider text shrinks, then is cut at its start */
} ss_text_style;

/** Writes one line with its baseline through `at`. Any bytes may be in the text. */
void ss_canvas_text(cairo_t *cairo, ss_vec2 at, ss_text_style style, const char *text);

#endif
