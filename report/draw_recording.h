/* The picture of a trajectory file. */
#ifndef SS_REPORT_DRAW_RECORDING_H
#define SS_REPORT_DRAW_RECORDING_H

#include "report/picture/sheet.h"

#include <steerspace/inspect.h>

/** Whether any option is given that only a trajectory takes. */
bool ss_asks_for_recording(const ss_draw_options *options);

/** Whether a file that is not a scenario can be read as a trajectory, or is plainly meant as one.
 */
bool ss_looks_like_recording(const char *path);

/** The picture is animated if its name ends in .gif. */
ss_status ss_draw_recording(const char *path, const char *picture, const ss_draw_options *options,
                            const ss_sheet_options *drawing, ss_error *err);

#endif
