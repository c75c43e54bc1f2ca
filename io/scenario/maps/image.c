/* Floor plans that are pictures: PNG, and PGM in its binary and plain forms. */
#include "core/map/pixel_outline.h"
#include "io/scenario/maps/plan_reader.h"

#include <ctype.h>
#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

typedef struct image_reader {
    FILE *file;
    ss_pixel_test *is_free;
    void *context;
    ss_grid grid;
    png_bytep png_row; /* kept here, so that it can be freed after libpng jumps out of an error */
    ss_error *err;
} image_reader;

static const char *format_of(FILE *file)
{
    unsigned char start[8] = {0};
    size_t length = fread(start, 1, sizeof start, file);
    if (fseek(file, 0, SEEK_SET) != 0)
        return NULL;
    if (length == sizeof start && png_sig_cmp(start, 0, length) == 0)
        return "PNG";
    bool is_pgm = start[0] == 'P' && (start[1] == '2' || start[1] == '5');
    return is_pgm && (isspace(start[2]) || start[2] == '#') ? "PGM" : NULL;
}

const char *ss_image_format(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    const char *format = format_of(file);
    fclose(file);
    return format;
}

/* Pictures have their first row at the top, and the grid at the bottom. */
static void set_pixel(image_reader *r, int32_t x, int32_t row, double shade, double opacity)
{
    *ss_grid_at(&r->grid, (ss_cell){x, r->grid.height - 1 - row}) =
        r->is_free(r->context, shade, opacity);
}

static void on_png_error(png_structp png, png_const_charp message)
{
    image_reader *r = png_get_error_ptr(png);
    (void)ss_fail(r->err, SS_EINPUT, "the PNG is damaged: %s", message);
    png_longjmp(png, 1);
}

static void ignore_png_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

/* Reads a row of an interlaced picture's `pass`, or a whole row, and sets the pixels that it has.
 */
static void read_png_row(image_reader *r, png_structp png, png_infop info, int pass, int32_t row)
{
    png_read_row(png, r->png_row, NULL);
    bool is_interlaced = png_get_interlace_type(png, info) != PNG_INTERLACE_NONE;
    if (is_interlaced && !PNG_ROW_IN_INTERLACE_PASS(row, pass))
        return;
    bool has_alpha = png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA;
    size_t channels = png_get_channels(png, info), colours = channels - has_alpha;
    for (int32_t x = 0; x < r->grid.width; x++) {
        if (is_interlaced && !PNG_COL_IN_INTERLACE_PASS(x, pass))
            continue;
        png_const_bytep pixel = r->png_row + (size_t)x * channels;
        double shade = colours == 1 ? pixel[0] / 255.0 : (pixel[0] + pixel[1] + pixel[2]) / 765.0;
        set_pixel(r, x, row, shade, has_alpha ? pixel[colours] / 255.0 : NAN);
    }
}

/* Shades are taken as they are stored. libpng's simplified interface would not do: it converts them
 * by the file's gamma, and in 1.6.39 it misplaces the pixels of an interlaced 16-bit picture. */
static ss_status read_png_pixels(image_reader *r, png_structp png, png_infop info)
{
    png_init_io(png, r->file);
    png_read_info(png, info);
    SS_TRY(ss_grid_create_blocked(png_get_image_width(png, info), png_get_image_height(png, info),
                                  &r->grid, r->err));
    png_set_expand(png);
    png_set_scale_16(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    r->png_row = calloc(png_get_rowbytes(png, info), 1);
    if (!r->png_row)
        return ss_fail_memory(r->err);
    for (int pass = 0; pass < passes; pass++)
        for (int32_t row = 0; row < r->grid.height; row++)
            read_png_row(r, png, info, pass, row);
    return SS_OK;
}

static ss_status catch_png_error(image_reader *r, png_structp png, png_infop info)
{
    if (setjmp(png_jmpbuf(png)))
        return SS_EINPUT;
    return read_png_pixels(r, png, info);
}

static ss_status read_png(image_reader *r)
{
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, r, on_png_error, ignore_png_warning);
    png_infop info = png_create_info_struct(png);
    ss_status status = info ? catch_png_error(r, png, info) : ss_fail_memory(r->err);
    png_destroy_read_struct(&png, &info, NULL);
    free(r->png_row);
    return status;
}

/* Reads a number in text and the blank after it, skipping comments. Returns -1 if there is none. */
static int64_t read_pgm_number(FILE *file)
{
    int c = getc(file);
    for (bool in_comment = false; c != EOF && (in_comment || c == '#' || isspace(c));
         c = getc(file))
        in_comment = (in_comment || c == '#') && c != '\n' && c != '\r';
    int64_t number = isdigit(c) ? 0 : -1;
    for (; isdigit(c) && number < INT32_MAX; c = getc(file))
        number = 10 * number + (c - '0');
    return c == EOF || isspace(c) ? number : -1;
}

static int64_t read_pgm_sample(FILE *file, bool is_plain, int64_t white)
{
    if (is_plain)
        return read_pgm_number(file);
    int high = white > 255 ? getc_unlocked(file) : 0, low = getc_unlocked(file);
    return low == EOF ? -1 : 256 * high + low;
}

static ss_status read_pgm(image_reader *r)
{
    getc(r->file);
    bool is_plain = getc(r->file) == '2';
    int64_t width = read_pgm_number(r->file), height = read_pgm_number(r->file),
            white = read_pgm_number(r->file);
    if (width < 1 || height < 1 || white < 1 || white > UINT16_MAX)
        return ss_fail(
            r->err, SS_EINPUT,
            "a PGM's header needs a width, a height, and a largest shade from 1 to 65535");
    SS_TRY(ss_grid_create_blocked((double)width, (double)height, &r->grid, r->err));
    for (int32_t row = 0; row < height; row++)
        for (int32_t x = 0; x < width; x++) {
            int64_t sample = read_pgm_sample(r->file, is_plain, white);
            if (sample < 0 || sample > white)
                return ss_fail(r->err, SS_EINPUT, "pixel %d of row %d is %s", x + 1, row + 1,
                               sample < 0 ? "missing or no number"
                                          : "above the header's largest shade");
            set_pixel(r, x, row, (double)sample / (double)white, NAN);
        }
    return SS_OK;
}

ss_status ss_image_plan_read(ss_plan_reader *reader, const char *path, ss_pixel_test *is_free,
                             void *context)
{
    image_reader r = {fopen(path, "rb"), is_free, context, .err = reader->polygons.err};
    if (!r.file)
        return ss_fail(r.err, SS_EIO, "cannot read %s: %s", path, strerror(errno));
    const char *format = format_of(r.file);
    ss_status status =
        !format ? ss_fail(r.err, SS_EINPUT, "this is no PNG or PGM; save the picture as one")
        : strcmp(format, "PNG") == 0 ? read_png(&r)
                                     : read_pgm(&r);
    fclose(r.file);
    if (status == SS_OK)
        status = ss_trace_open_cells(&reader->polygons, &r.grid, &reader->walkable);
    if (status != SS_OK)
        ss_error_prefix(r.err, "%s", path);
    ss_grid_free(&r.grid);
    return status;
}
