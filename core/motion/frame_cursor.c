#include "core/motion/frame_cursor.h"

#include <stdlib.h>

/* INFINITY if it has no samples left. */
static double next_time(const ss_frame_cursor *replay, uint32_t track)
{
    size_t next = replay->played[track];
    return next < replay->tracks[track].count ? replay->tracks[track].samples[next].time : INFINITY;
}

static void wait_for_turn(ss_frame_cursor *replay, uint32_t track)
{
    double time = next_time(replay, track);
    if (isfinite(time))
        ss_heap_push(&replay->waiting, time, track); /* it has room for all */
}

ss_status ss_frame_cursor_begin(ss_frame_cursor *replay, const ss_track *tracks, size_t count,
                                ss_error *err)
{
    *replay = (ss_frame_cursor){.tracks = tracks,
                                .played = calloc(count + 1, sizeof *replay->played),
                                .now = calloc(count + 1, sizeof *replay->now)};
    if (!replay->played || !replay->now ||
        !SS_RESERVE(replay->waiting.entries, replay->waiting.capacity, count + 1))
        return ss_fail_memory(err);
    for (uint32_t i = 0; i < count; i++)
        wait_for_turn(replay, i);
    return SS_OK;
}

/* Those who go on from one frame to the next, as nearly all do, never enter the heap. */
void ss_frame_cursor_advance(ss_frame_cursor *replay)
{
    ss_heap *waiting = &replay->waiting;
    double soonest = waiting->count ? waiting->entries[0].key : INFINITY;
    for (size_t i = 0; i < replay->count; i++)
        soonest = ss_min(soonest, next_time(replay, replay->now[i]));
    size_t count = 0;
    for (size_t i = 0; i < replay->count; i++) {
        if (ss_same_time(next_time(replay, replay->now[i]), soonest))
            replay->now[count++] = replay->now[i];
        else
            wait_for_turn(replay, replay->now[i]);
    }
    while (waiting->count && ss_same_time(waiting->entries[0].key, soonest))
        replay->now[count++] = ss_heap_pop(waiting);
    for (size_t i = 0; i < count; i++)
        replay->played[replay->now[i]]++;
    replay->count = count;
    replay->time = soonest;
}

void ss_frame_cursor_end(ss_frame_cursor *replay)
{
    free(replay->played);
    free(replay->now);
    free(replay->waiting.entries);
    *replay = (ss_frame_cursor){0};
}
