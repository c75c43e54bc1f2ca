/* Going through tracks together, in order of time. */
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

/** Stands before the first frame. The tracks must outlive it. End it even after a failure. */
ss_status ss_frame_cursor_begin(ss_frame_cursor *replay, const ss_track *tracks, size_t count,
                                ss_error *err);

/** Moves to the next time at which anyone has a sample. */
void ss_frame_cursor_advance(ss_frame_cursor *replay);

void ss_frame_cursor_end(ss_frame_cursor *replay); /* accepts {0} */

#endif
