#include "core/motion/frame_cursor.h"

#include <stdlib.h>

/* The time of the track's next sample, or INFINITY if there is none. */
static double next_time(const ss_frame_cursor *cursor, uint32_t track)
{
    size_t next = cursor->played[track];
    return next < cursor->tracks[track].count ? cursor->tracks[track].samples[next].time : INFINITY;
}

static void enqueue(ss_frame_cursor *cursor, uint32_t track)
{
    double time = next_time(cursor, track);
    if (isfinite(time))
        ss_heap_push(&cursor->waiting, time, track); /* it has room for all */
}

ss_status ss_frame_cursor_begin(ss_frame_cursor *cursor, const ss_track *tracks, size_t count,
                                ss_error *err)
{
    *cursor = (ss_frame_cursor){.tracks = tracks,
                                .played = calloc(count + 1, sizeof *cursor->played),
                                .now = calloc(count + 1, sizeof *cursor->now)};
    if (!cursor->played || !cursor->now ||
        !SS_RESERVE(cursor->waiting.entries, cursor->waiting.capacity, count + 1))
        return ss_fail_memory(err);
    for (uint32_t i = 0; i < count; i++)
        enqueue(cursor, i);
    return SS_OK;
}

/* Tracks that continue in the next frame, as nearly all do, bypass the heap. */
void ss_frame_cursor_advance(ss_frame_cursor *cursor)
{
    ss_heap *waiting = &cursor->waiting;
    double soonest = waiting->count ? waiting->entries[0].key : INFINITY;
    for (size_t i = 0; i < cursor->count; i++)
        soonest = ss_min(soonest, next_time(cursor, cursor->now[i]));
    size_t count = 0;
    for (size_t i = 0; i < cursor->count; i++) {
        if (ss_same_time(next_time(cursor, cursor->now[i]), soonest))
            cursor->now[count++] = cursor->now[i];
        else
            enqueue(cursor, cursor->now[i]);
    }
    while (waiting->count && ss_same_time(waiting->entries[0].key, soonest))
        cursor->now[count++] = ss_heap_pop(waiting);
    for (size_t i = 0; i < count; i++)
        cursor->played[cursor->now[i]]++;
    cursor->count = count;
    cursor->time = soonest;
}

void ss_frame_cursor_end(ss_frame_cursor *cursor)
{
    free(cursor->played);
    free(cursor->now);
    free(cursor->waiting.entries);
    *cursor = (ss_frame_cursor){0};
}
