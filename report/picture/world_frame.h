/* One moment of a robot's world, drawn from above into pixels. */
#ifndef SS_REPORT_PICTURE_WORLD_FRAME_H
#define SS_REPORT_PICTURE_WORLD_FRAME_H

#include "robot/env/environment.h"

/** Fills `pixels`, [side, side, 3] bytes of red, green and blue. */
ss_status ss_world_frame_draw(const ss_world_view *view, size_t side, uint8_t *pixels,
                              ss_error *err);

#endif
