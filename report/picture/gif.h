/* Encoding frames as a GIF that loops, with giflib. */
#ifndef SS_REPORT_PICTURE_GIF_H
#define SS_REPORT_PICTURE_GIF_H

#include "report/picture/canvas.h"

typedef struct ss_gif ss_gif;

/** Begins a GIF on a stream, whose write errors the caller checks. The palette has the `count`
 *  colours, at most 15, and their tints towards white. Call ss_gif_end even if this fails. */
ss_status ss_gif_begin(FILE *stream, int width, int height, const ss_colour *colours, size_t count,
                       ss_gif **gif, ss_error *err);

/** Adds an RGB24 image of the GIF's size. Only what differs from the frame before is stored. */
ss_status ss_gif_add(ss_gif *gif, cairo_surface_t *image, int centiseconds, ss_error *err);

/** Ends the GIF and frees it. Returns the first failure, which may be `status`. Accepts NULL. */
ss_status ss_gif_end(ss_gif *gif, ss_status status, ss_error *err);

#endif
