#include "core/motion/trajectory.h"

#include "core/base/array.h"

#include <stdlib.h>

ss_status ss_trajectory_add_track(ss_trajectory *trajectory, int64_t id, ss_error *err)
{
    if (!SS_RESERVE(trajectory->tracks, trajectory->capacity, trajectory->count + 1))
        return ss_fail_memory(err);
    trajectory->tracks[trajectory->count++] = (ss_track){.id = id};
    return SS_OK;
}

ss_status ss_track_add(ss_track *track, ss_sample sample, ss_error *err)
{
    if (!SS_RESERVE(track->samples, track->capacity, track->count + 1))
        return ss_fail_memory(err);
    track->samples[track->count++] = sample;
    return SS_OK;
}

bool ss_trajectory_cut(ss_trajectory *trajectory, double duration)
{
    double end = INFINITY;
    for (size_t i = 0; i < trajectory->count; i++)
        end = ss_min(end, trajectory->tracks[i].samples[0].time);
    end += duration;
    bool cut = false;
    for (ss_track *t = trajectory->tracks; t < trajectory->tracks + trajectory->count; t++) {
        for (; t->count > 1 && t->samples[t->count - 1].time > end &&
               !ss_same_time(t->samples[t->count - 1].time, end);
             t->count--) {
            cut = true;
            t->ending = t->ending == SS_ENDING_UNKNOWN ? t->ending : SS_ENDING_UNFINISHED;
        }
    }
    return cut;
}

void ss_trajectory_free(ss_trajectory *trajectory)
{
    for (size_t i = 0; i < trajectory->count; i++) {
        free(trajectory->tracks[i].samples);
        free(trajectory->tracks[i].aims);
        free(trajectory->tracks[i].levels);
        free(trajectory->tracks[i].name);
    }
    ss_map_release(trajectory->map);
    free(trajectory->tracks);
    free(trajectory->run);
    *trajectory = (ss_trajectory){0};
}
