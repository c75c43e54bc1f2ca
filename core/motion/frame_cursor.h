/* Going through tracks together, in order of time. */
#ifndef SS_CORE_MOTION_FRAME_CURSOR_H
#define SS_CORE_MOTION_FRAME_CURSOR_H

#include "core/base/heap.h"
#include "core/motion/trajectory.h"

typedef struct ss_replay {
    const ss_track *tracks;
    size_t *played;  /* for each track: its samples so far, the current one included */
    double time;     /* s */
    uint32_t *now;   /* the tracks that have a sample at `time` */
    size_t count;    /* of those; 0 after the end */
    ss_heap waiting; /* the others that have samples left, by the time of the next */
} ss_replay;

/** Stands before the first frame. The tracks must outlive it. End it even after a failure. */
ss_status ss_replay_begin(ss_replay *replay, const ss_track *tracks, size_t count, ss_error *err);

/** Moves to the next time at which anyone has a sample. */
void ss_replay_advance(ss_replay *replay);

void ss_replay_end(ss_replay *replay); /* accepts {0} */

#endif
