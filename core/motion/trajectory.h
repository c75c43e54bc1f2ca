/* Recorded positions over time, either as one track per person or as one frame per time. */
#ifndef SS_CORE_MOTION_TRAJECTORY_H
#define SS_CORE_MOTION_TRAJECTORY_H

#include "core/map/map.h"

#define SS_PERSON_RADIUS 0.2       /* m, used if the input gives no radius */
#define SS_LEAST_TRAVEL_SPEED 0.01 /* m/s: a slower step has no direction */
#define SS_LEAST_GAP 1.0           /* s: a step up to this long is never a gap */
#define SS_MEETING_HEIGHT 2.0001   /* m: people who differ by more in height do not meet */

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

/** Where a person is in a building with several floors. {0} if the file does not say. */
typedef struct ss_level {
    float height;   /* m; NAN if it is missing, and then it keeps nobody apart */
    uint32_t floor; /* a hash of the floor's name */
} ss_level;

static inline bool ss_levels_meet(ss_level a, ss_level b)
{
    return a.floor == b.floor && !(fabs((double)a.height - b.height) > SS_MEETING_HEIGHT);
}

/** The level at a share of a step. The floor changes half way. */
static inline ss_level ss_level_between(ss_level from, ss_level to, double share)
{
    return (ss_level){(float)(from.height + share * ((double)to.height - from.height)),
                      share < 0.5 ? from.floor : to.floor};
}

/** Whether a step of that many seconds is a gap, during which the person is away. */
static inline bool ss_is_gap(double seconds, double longest_gap)
{
    return seconds > longest_gap * (1 + 1e-5);
}

/** Whether the file marks a track as arrived or unfinished. Only .rec files do. */
typedef enum ss_ending { SS_ENDING_UNKNOWN, SS_ENDING_ARRIVED, SS_ENDING_UNFINISHED } ss_ending;

typedef struct ss_track {
    int64_t id;
    char *name;         /* the id, if the file's ids are text; else NULL; owned */
    ss_sample *samples; /* in order of time */
    size_t count, capacity;
    ss_sample_aim *aims; /* NULL, or one for each sample */
    size_t aim_capacity;
    ss_level *levels; /* NULL, or one for each sample */
    size_t level_capacity;
    double longest_gap; /* s; 0 in the simulator's tracks, which have no gaps */
    double radius;      /* m; 0 in the simulator's tracks, whose scenario has it */
    ss_ending ending;
} ss_track;

/** Whether the person is away between samples k and k + 1, and does not walk straight. */
static inline bool ss_track_has_gap(const ss_track *track, size_t k)
{
    return track->longest_gap > 0 &&
           ss_is_gap(track->samples[k + 1].time - track->samples[k].time, track->longest_gap);
}

static inline ss_level ss_track_level(const ss_track *track, size_t k)
{
    return track->levels ? track->levels[k] : (ss_level){0};
}

/** Starts as {0}. */
typedef struct ss_trajectory {
    ss_track *tracks;
    size_t count, capacity;
    ss_map *map; /* the file's own obstacles, or NULL; owned */
    char *run;   /* the name of the run, if its file has several; else NULL; owned */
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
    ss_level level;
} ss_presence;

/** Everyone who has a position at one time, in any order. A person may be absent from some frames
 *  and appear again later. */
typedef struct ss_frame {
    double time; /* s */
    const ss_presence *people;
    size_t count;
} ss_frame;

#endif
