#include "report/picture/canvas.h"

#include "core/base/array.h"
#include "io/file/text.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <stdlib.h>
#include <string.h>

#define PIXELS_PER_POINT 2
#define LONGEST_SIDE 14400.0  /* points: the largest page that PDF readers must support */
#define LEAST_FONT_SCALE 0.75 /* of their size, when they are shrunk to fit */

typedef enum picture_format { FORMAT_PNG, FORMAT_SVG, FORMAT_PDF, FORMAT_UNKNOWN } picture_format;

#ifdef __SANITIZE_ADDRESS__
#include <dlfcn.h>

/* Fontconfig stores offsets in place of pointers, which the leak checker cannot follow, so
 * sanitized builds free its data at exit. Others must not: the host program may be using it. */
static void free_fonts(void)
{
    void (*finish_fontconfig)(void) = (void (*)(void))dlsym(RTLD_DEFAULT, "FcFini");
    cairo_debug_reset_static_data();
    if (finish_fontconfig)
        finish_fontconfig();
}

__attribute__((constructor)) static void free_fonts_at_exit(void)
{
    atexit(free_fonts);
}
#endif

ss_colour ss_series_colour(size_t series)
{
    /* Five of Okabe and Ito's colours, and three of Paul Tol's "muted" ones. */
    static const ss_colour colours[] = {0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7,
                                        0x56b4e9, 0x882255, 0x999933, 0x332288};
    return colours[series % SS_COUNT(colours)];
}

static picture_format format_of(const char *path)
{
    static const char *const extensions[] = {".png", ".svg", ".pdf"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < SS_COUNT(extensions); i++)
        if (strcasecmp(dot, extensions[i]) == 0)
            return (picture_format)i;
    return FORMAT_UNKNOWN;
}

ss_status ss_canvas_check(const char *path, bool force, ss_error *err)
{
    if (format_of(path) == FORMAT_UNKNOWN)
        return ss_fail(err, SS_EUSAGE,
                       "%s: a picture's name must end in .png, .svg or .pdf, or in .gif to "
                       "animate runs",
                       path);
    return ss_output_check(path, force, err);
}

/* A write error is reported with its cause later, when the output file is finished. */
static cairo_status_t write_bytes(void *file, const unsigned char *bytes, unsigned count)
{
    fwrite(bytes, 1, count, file);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *create_surface(picture_format format, FILE *file, ss_vec2 size)
{
    if (format == FORMAT_SVG) {
        cairo_surface_t *svg =
            cairo_svg_surface_create_for_stream(write_bytes, file, size.x, size.y);
        cairo_svg_surface_set_document_unit(svg, CAIRO_SVG_UNIT_PT);
        return svg;
    }
    if (format == FORMAT_PDF) {
        cairo_surface_t *pdf =
            cairo_pdf_surface_create_for_stream(write_bytes, file, size.x, size.y);
        cairo_pdf_surface_set_metadata(pdf, CAIRO_PDF_METADATA_CREATE_DATE, ""); /* reproducible */
        return pdf;
    }
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, (int)size.x * PIXELS_PER_POINT, (int)size.y * PIXELS_PER_POINT);
    cairo_surface_set_device_scale(image, PIXELS_PER_POINT, PIXELS_PER_POINT);
    return image;
}

static void set_colour(cairo_t *cairo, ss_colour colour, double opacity)
{
    cairo_set_source_rgba(cairo, (colour >> 16 & 255) / 255.0, (colour >> 8 & 255) / 255.0,
                          (colour & 255) / 255.0, opacity);
}

/* Without hinting, text has the same width in every format and on every desktop. */
static void set_plain_fonts(cairo_t *cairo)
{
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
}

ss_status ss_canvas_open(ss_canvas *canvas, const char *path, bool force, ss_vec2 size,
                         ss_error *err)
{
    size = (ss_vec2){ceil(size.x), ceil(size.y)};
    SS_TRY(ss_canvas_check(path, force, err));
    if (ss_max(size.x, size.y) > LONGEST_SIDE)
        return ss_fail(err, SS_EUSAGE,
                       "%s: the page would be %.0f by %.0f points; the limit is %.0f", path, size.x,
                       size.y, LONGEST_SIDE);
    SS_TRY(ss_output_open(&canvas->output, path, force, err));
    ss_canvas_begin(canvas, canvas->output.file, path, size);
    return SS_OK;
}

/* Takes over the surface. */
static cairo_t *begin_page(cairo_surface_t *surface)
{
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    set_colour(cairo, SS_PAPER, 1);
    cairo_paint(cairo);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    set_plain_fonts(cairo);
    return cairo;
}

void ss_canvas_begin(ss_canvas *canvas, FILE *stream, const char *extension, ss_vec2 size)
{
    canvas->stream = stream;
    canvas->cairo = begin_page(create_surface(format_of(extension), stream, size));
}

cairo_t *ss_canvas_image(ss_vec2 size)
{
    return begin_page(cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)size.x, (int)size.y));
}

ss_status ss_canvas_end(ss_canvas *canvas, const char *name, ss_status status, ss_error *err)
{
    cairo_surface_t *surface = cairo_get_target(canvas->cairo);
    cairo_status_t drawn = cairo_status(canvas->cairo);
    if (status == SS_OK && !drawn && cairo_surface_get_type(surface) == CAIRO_SURFACE_TYPE_IMAGE)
        drawn = cairo_surface_write_to_png_stream(surface, write_bytes, canvas->stream);
    cairo_surface_finish(surface);
    if (!drawn)
        drawn = cairo_surface_status(surface);
    cairo_destroy(canvas->cairo);
    if (status == SS_OK && drawn)
        return ss_fail(err, SS_EIO, "cannot draw %s: %s", name, cairo_status_to_string(drawn));
    return status;
}

ss_status ss_canvas_close(ss_canvas *canvas, ss_status status, ss_error *err)
{
    status = ss_canvas_end(canvas, canvas->output.path, status, err);
    return ss_output_finish(&canvas->output, status, err);
}

void ss_canvas_fill(cairo_t *cairo, ss_colour colour, double opacity)
{
    set_colour(cairo, colour, opacity);
    cairo_fill(cairo);
}

void ss_canvas_stroke(cairo_t *cairo, ss_colour colour, double opacity, double width)
{
    set_colour(cairo, colour, opacity);
    cairo_set_line_width(cairo, width);
    cairo_stroke(cairo);
}

void ss_canvas_line(cairo_t *cairo, ss_vec2 from, ss_vec2 to)
{
    cairo_move_to(cairo, from.x, from.y);
    cairo_line_to(cairo, to.x, to.y);
}

void ss_canvas_circle(cairo_t *cairo, ss_vec2 centre, double radius)
{
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, centre.x, centre.y, radius, 0, 2 * M_PI);
    cairo_close_path(cairo);
}

void ss_canvas_box(cairo_t *cairo, ss_box box)
{
    cairo_rectangle(cairo, box.xmin, box.ymin, box.xmax - box.xmin, box.ymax - box.ymin);
}

/* Invalid UTF-8 or a Unicode noncharacter makes Cairo fail the whole page, so each becomes "?". */
static void make_printable(char *text)
{
    while (*text) {
        size_t length = ss_utf8_length(text);
        const unsigned char *at = (const unsigned char *)text;
        bool noncharacter = (length >= 3 && at[length - 2] == 0xbf && at[length - 1] >= 0xbe) ||
                            (length == 3 && at[0] == 0xef && at[1] == 0xb7);
        if (length == 0 || at[0] < ' ' || noncharacter)
            *text = '?';
        else
            text += length;
    }
}

static double text_width(cairo_t *cairo, const char *text)
{
    cairo_text_extents_t extents;
    cairo_text_extents(cairo, text, &extents);
    return extents.x_advance;
}

void ss_canvas_text(cairo_t *cairo, ss_vec2 at, ss_text_style style, const char *text)
{
    char whole[1024], shown[sizeof whole + sizeof "…"];
    snprintf(whole, sizeof whole, "%s", text);
    make_printable(whole);
    snprintf(shown, sizeof shown, "%s", whole);
    cairo_select_font_face(cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                           style.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, style.size);
    double width = text_width(cairo, shown);
    if (style.room > 0 && width > style.room) {
        cairo_set_font_size(cairo,
                            style.size * ss_max(0.99 * style.room / width, LEAST_FONT_SCALE));
        for (const char *rest = whole; (width = text_width(cairo, shown)) > style.room && *rest;) {
            rest += ss_utf8_length(rest);
            snprintf(shown, sizeof shown, "…%s", rest);
        }
    }
    set_colour(cairo, style.colour, 1);
    cairo_move_to(cairo, at.x - style.align * width, at.y);
    cairo_show_text(cairo, shown);
    cairo_new_path(cairo);
}
