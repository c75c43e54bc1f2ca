/* Where agents were, and when. */
#ifndef SS_CORE_TRAJECTORY_H
#define SS_CORE_TRAJECTORY_H

#include "core/error.h"
#include "core/vec2.h"

typedef struct ss_sample {
    double time; /* s */
    ss_vec2 position;
} ss_sample;

typedef struct ss_track {
    int64_t id;
    ss_sample *samples; /* in order of time */
    size_t count, capacity;
} ss_track;

/** Starts as {0}. */
typedef struct ss_trajectory {
    ss_track *tracks;
    size_t count, capacity;
} ss_trajectory;

/** Appends a track with no samples. */
ss_status ss_trajectory_add_track(ss_trajectory *trajectory, int64_t id, ss_error *err);
ss_status ss_track_add(ss_track *track, ss_sample sample, ss_error *err);
void ss_trajectory_free(ss_trajectory *trajectory);

#endif
