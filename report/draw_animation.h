/* The part of the `draw` command that writes a GIF. */
#ifndef SS_REPORT_DRAW_ANIMATION_H
#define SS_REPORT_DRAW_ANIMATION_H

#include "core/base/error.h"

#include <steerspace/inspect.h>

/** Animates a trajectory file, or the runs of one scenario of a study or scenario file. A stored
 *  witness comes last, unless the algorithms name it. */
ss_status ss_draw_animation(const char *file, const char *picture, const ss_draw_options *options,
                            const ss_observer *observer, ss_error *err);

#endif
