#include "report/picture/scene_grid.h"

#include "report/picture/plot.h"

#include <string.h>

#define CAPTION_LINE 8.0
#define GAP 1.5
#define SHRINK 0.75 /* scenes are drawn larger and shrunk, for finer lines and marks */

enum { LETTERS_A_LINE = 19 };

static size_t columns_for(size_t count)
{
    return count == 1 ? 1 : count == 2 || count == 4 ? 2 : 3;
}

static ss_vec2 cell_for(size_t count)
{
    double width = SS_FIGURE_WIDTH / (double)columns_for(count);
    return (ss_vec2){width, 2 * CAPTION_LINE + 2 +
                                SHRINK * ss_scene_height((width - 2 * GAP) / SHRINK, 1)};
}

double ss_scene_grid_height(size_t count)
{
    return cell_for(count).y * ceil((double)count / (double)columns_for(count));
}

static void draw_caption(cairo_t *cairo, ss_vec2 at, double room, const char *caption)
{
    const char *cut = strchr(caption, '\n');
    if (!cut && strlen(caption) > LETTERS_A_LINE)
        cut = memrchr(caption, '-', LETTERS_A_LINE);
    if (cut) {
        char first[64];
        snprintf(first, sizeof first, "%.*s", (int)(cut - caption) + (*cut == '-'), caption);
        ss_plot_label(cairo, (ss_vec2){at.x, at.y - CAPTION_LINE}, room, first);
    }
    ss_plot_label(cairo, at, room, cut ? cut + 1 : caption);
}

ss_status ss_scene_grid_draw(cairo_t *cairo, size_t place, size_t count, const char *caption,
                             const ss_scene *scene, ss_error *err)
{
    size_t columns = columns_for(count), row = place / columns;
    ss_vec2 cell = cell_for(count);
    ss_vec2 corner = {cell.x * (double)(place % columns), cell.y * (double)row + 2 * CAPTION_LINE};
    draw_caption(cairo, (ss_vec2){corner.x + cell.x / 2, corner.y - 1}, cell.x - GAP, caption);
    double width = (cell.x - 2 * GAP) / SHRINK;
    cairo_save(cairo);
    cairo_translate(cairo, corner.x + GAP, corner.y + 2);
    cairo_scale(cairo, SHRINK, SHRINK);
    ss_status status =
        ss_scene_draw(cairo, (ss_box){0, 0, width, ss_scene_height(width, 1)}, scene, err);
    cairo_restore(cairo);
    return status;
}
