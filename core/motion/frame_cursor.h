/* Iterating over several tracks together, one frame at a time. */
#ifndef SS_CORE_MOTION_FRAME_CURSOR_H
#define SS_CORE_MOTION_FRAME_CURSOR_H

#include "core/base/heap.h"
#include "core/motion/trajectory.h"

typedef struct ss_frame_cursor {
    const ss_track *tracks;
    size_t *played;  /* for each track: its samples so far, the current one included */
    double time;     /* s */
    uint32_t *now;   /* the tracks that have a sample at `time` */
    size_t count;    /* of those; 0 after the end */
    ss_heap waiting; /* the others that have samples left, by the time of the next */
} ss_frame_cursor;

/** Starts before the first frame. The tracks must outlive the cursor. End it even on failure. */
ss_status ss_frame_cursor_begin(ss_frame_cursor *cursor, const ss_track *tracks, size_t count,
                                ss_error *err);

/** Moves to the next time at which any track has a sample. */
void ss_frame_cursor_advance(ss_frame_cursor *cursor);

void ss_frame_cursor_end(ss_frame_cursor *cursor); /* accepts {0} */

#endif
