/* Small scenes with captions, in rows across a figure one column wide. */
#ifndef SS_REPORT_PICTURE_SCENE_GRID_H
#define SS_REPORT_PICTURE_SCENE_GRID_H

#include "report/picture/scene.h"

double ss_scene_grid_height(size_t count);

/** Draws the scene at `place` of `count`. A long caption breaks at a newline, or else a hyphen. */
ss_status ss_scene_grid_draw(cairo_t *cairo, size_t place, size_t count, const char *caption,
                             const ss_scene *scene, ss_error *err);

#endif
