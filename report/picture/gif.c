#include "report/picture/gif.h"

#include <gif_lib.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    TINTS = 16,      /* of each colour, from the faintest to the colour itself */
    UNCHANGED = 255, /* the transparent entry of the palette, which no pixel is mapped to */
    KEYS = 1 << 18   /* colours, with six bits a channel */
};

struct ss_gif {
    GifFileType *file;
    int width, height, colour_count;
    GifColorType palette[256];
    uint8_t nearest[KEYS]; /* each key's entry in the palette, or UNCHANGED until it is needed */
    uint8_t *shown, *next; /* [height][width] entries of the palette */
};

static ss_status check(bool succeeded, ss_error *err)
{
    return succeeded ? SS_OK : ss_fail(err, SS_EIO, "cannot encode the GIF");
}

static int write_bytes(GifFileType *file, const GifByteType *bytes, int count)
{
    fwrite(bytes, 1, (size_t)count, file->UserData);
    return count;
}

static GifByteType tint_of(ss_colour colour, int shift, int tint)
{
    return (GifByteType)(255 - (255 - (int)(colour >> shift & 255)) * tint / TINTS);
}

static bool put_header(ss_gif *gif)
{
    static const uint8_t loop_forever[] = {1, 0, 0};
    const ColorMapObject map = {.ColorCount = 256, .BitsPerPixel = 8, .Colors = gif->palette};
    EGifSetGifVersion(gif->file, true);
    return EGifPutScreenDesc(gif->file, gif->width, gif->height, 8, 0, &map) &&
           EGifPutExtensionLeader(gif->file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(gif->file, (int)strlen("NETSCAPE2.0"), "NETSCAPE2.0") &&
           EGifPutExtensionBlock(gif->file, sizeof loop_forever, loop_forever) &&
           EGifPutExtensionTrailer(gif->file);
}

ss_status ss_gif_begin(FILE *stream, int width, int height, const ss_colour *colours, size_t count,
                       ss_gif **gif, ss_error *err)
{
    ss_gif *made = *gif = calloc(1, sizeof *made);
    if (!made)
        return ss_fail_memory(err);
    size_t pixels = (size_t)width * (size_t)height;
    made->width = width;
    made->height = height;
    made->shown = malloc(pixels);
    made->next = malloc(pixels);
    made->file = EGifOpen(stream, write_bytes, NULL);
    if (!made->shown || !made->next || !made->file)
        return ss_fail_memory(err);
    memset(made->shown, UNCHANGED, pixels);
    memset(made->nearest, UNCHANGED, sizeof made->nearest);
    made->palette[made->colour_count++] = (GifColorType){255, 255, 255};
    for (size_t i = 0; i < count; i++)
        for (int tint = 1; tint <= TINTS; tint++)
            made->palette[made->colour_count++] =
                (GifColorType){tint_of(colours[i], 16, tint), tint_of(colours[i], 8, tint),
                               tint_of(colours[i], 0, tint)};
    return check(put_header(made), err);
}

static uint8_t entry_of(ss_gif *gif, uint32_t pixel)
{
    int red = (int)(pixel >> 18 & 63), green = (int)(pixel >> 10 & 63),
        blue = (int)(pixel >> 2 & 63);
    uint8_t *entry = &gif->nearest[red << 12 | green << 6 | blue];
    if (*entry != UNCHANGED)
        return *entry;
    for (int i = 0, least = INT_MAX; i < gif->colour_count; i++) {
        int r = gif->palette[i].Red - red * 255 / 63, g = gif->palette[i].Green - green * 255 / 63,
            b = gif->palette[i].Blue - blue * 255 / 63, distance = r * r + g * g + b * b;
        if (distance < least) {
            least = distance;
            *entry = (uint8_t)i;
        }
    }
    return *entry;
}

/* Fills gif->next, and returns the box of the pixels that change: at least one pixel. */
static ss_box take_changes(ss_gif *gif, cairo_surface_t *image)
{
    cairo_surface_flush(image);
    const unsigned char *data = cairo_image_surface_get_data(image);
    size_t stride = (size_t)cairo_image_surface_get_stride(image), at = 0;
    ss_box changed = SS_EMPTY_BOX;
    for (int y = 0; y < gif->height; y++)
        for (int x = 0; x < gif->width; x++, at++) {
            uint32_t pixel;
            memcpy(&pixel, data + (size_t)y * stride + (size_t)x * sizeof pixel, sizeof pixel);
            uint8_t entry = entry_of(gif, pixel);
            gif->next[at] = entry == gif->shown[at] ? UNCHANGED : entry;
            if (entry != gif->shown[at])
                changed = ss_box_union(changed, ss_box_at((ss_vec2){x, y}));
            gif->shown[at] = entry;
        }
    return changed.xmin <= changed.xmax ? changed : (ss_box){0};
}

ss_status ss_gif_add(ss_gif *gif, cairo_surface_t *image, int centiseconds, ss_error *err)
{
    if (cairo_surface_status(image))
        return ss_fail_memory(err);
    ss_box box = take_changes(gif, image);
    int left = (int)box.xmin, top = (int)box.ymin;
    int width = (int)box.xmax - left + 1, height = (int)box.ymax - top + 1;
    GifByteType control[4];
    EGifGCBToExtension(&(GraphicsControlBlock){DISPOSE_DO_NOT, false, centiseconds, UNCHANGED},
                       control);
    bool written = EGifPutExtension(gif->file, GRAPHICS_EXT_FUNC_CODE, sizeof control, control) &&
                   EGifPutImageDesc(gif->file, left, top, width, height, false, NULL);
    for (int y = top; written && y < top + height; y++)
        written = EGifPutLine(gif->file, gif->next + (size_t)y * (size_t)gif->width + left, width);
    return check(written, err);
}

ss_status ss_gif_end(ss_gif *gif, ss_status status, ss_error *err)
{
    if (!gif)
        return status;
    bool closed = gif->file && EGifCloseFile(gif->file, NULL);
    free(gif->shown);
    free(gif->next);
    free(gif);
    return status == SS_OK ? check(closed, err) : status;
}
