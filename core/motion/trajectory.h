/* Recorded positions over time, either as one track per person or as one frame per time. */
#ifndef SS_CORE_MOTION_TRAJECTORY_H
#define SS_CORE_MOTION_TRAJECTORY_H

#include "core/map/map.h"

#define SS_PERSON_RADIUS 0.2       /* m, used if the input gives no radius */
#define SS_LEAST_TRAVEL_SPEED 0.01 /* m/s: a slower step has no direction */

/** A facing or goal that is not known. Test with isnan(v.x). */
#define SS_UNKNOWN_VEC2 ((ss_vec2){NAN, NAN})

/** Times within a microsecond count as equal, because files round them. */
static inline bool ss_same_time(double a, double b)
{
    return fabs(a - b) <= 1e-6;
}

typedef struct ss_sample {
    double time; /* s */
    ss_vec2 position;
} ss_sample;

/** The facing and the goal, which some files store with each sample. */
typedef struct ss_sample_aim {
    ss_vec2 facing; /* of unit length, or unknown */
    ss_vec2 goal;   /* the one it is heading for, or unknown */
} ss_sample_aim;

/** Whether the file marks a track as arrived or unfinished. Only .rec files do. */
typedef enum ss_ending { SS_ENDING_UNKNOWN, SS_ENDING_ARRIVED, SS_ENDING_UNFINISHED } ss_ending;

typedef struct ss_track {
    int64_t id;
    ss_sample *samples; /* in order of time */
    size_t count, capacity;
    ss_sample_aim *aims; /* NULL, or one for each sample */
    size_t aim_capacity;
    double radius; /* m; 0 in the simulator's tracks, whose scenario has it */
    ss_ending ending;
} ss_track;

/** Starts as {0}. */
typedef struct ss_trajectory {
    ss_track *tracks;
    size_t count, capacity;
    ss_map *map; /* the file's own obstacles, or NULL; owned */
} ss_trajectory;

/** Appends a track with no samples. */
ss_status ss_trajectory_add_track(ss_trajectory *trajectory, int64_t id, ss_error *err);
ss_status ss_track_add(ss_track *track, ss_sample sample, ss_error *err);
void ss_trajectory_free(ss_trajectory *trajectory);

/** Drops the samples that come more than `duration` seconds after the earliest, but for each
 * track's first. Returns whether there were any. */
bool ss_trajectory_cut(ss_trajectory *trajectory, double duration);

/** One person in one frame. */
typedef struct ss_presence {
    int64_t id;
    size_t person; /* counts from 0 with no gaps, the same in every frame; with a scenario, the
                      number of the agent */
    ss_vec2 position;
    double radius; /* m */
    ss_sample_aim intent;
} ss_presence;

/** Everyone who has a position at one time, in any order. A person may be absent from some frames
 *  and appear again later. */
typedef struct ss_frame {
    double time; /* s */
    const ss_presence *people;
    size_t count;
} ss_frame;

#endif
