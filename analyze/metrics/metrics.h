/* What is measured of one agent: Table 6 of Singh et al., "SteerBench" (2009), and our quality. */
#ifndef SS_ANALYZE_METRICS_METRICS_H
#define SS_ANALYZE_METRICS_METRICS_H

#include "core/motion/trajectory.h"

#define SS_METRIC_WINDOW 3.0 /* s */
#define SS_ENERGY_RATE 20.0  /* Hz: the frame rate at which energy is a plain sum over frames */

typedef enum ss_metric {
    SS_METRIC_ARRIVED, /* 0 or 1 */
    SS_METRIC_COLLISIONS,
    SS_METRIC_TIME,   /* s; INFINITY if it never arrives */
    SS_METRIC_ENERGY, /* 20 times the integral of v^2/2 */
    SS_METRIC_DISTANCE,
    SS_METRIC_MAX_SPEED,
    SS_METRIC_QUALITY,
    SS_METRIC_MAIN_COUNT, /* those above are always shown */
    SS_METRIC_MAX_COLLISION_TIME = SS_METRIC_MAIN_COUNT,
    SS_METRIC_MAX_PENETRATION,
    SS_METRIC_TURN,
    SS_METRIC_MEAN_TURN_RATE,
    SS_METRIC_MAX_TURN_RATE,
    SS_METRIC_MAX_WINDOW_TURN,
    SS_METRIC_TURN_REVERSALS,
    SS_METRIC_MEAN_SPEED,
    SS_METRIC_MAX_WINDOW_DISTANCE,
    SS_METRIC_MIN_WINDOW_DISTANCE,
    SS_METRIC_SPEED_CHANGE,
    SS_METRIC_MEAN_SPEED_CHANGE,
    SS_METRIC_MAX_SPEED_CHANGE,
    SS_METRIC_MAX_WINDOW_SPEED_CHANGE,
    SS_METRIC_SPEED_REVERSALS,
    SS_METRIC_ACCELERATION,
    SS_METRIC_MEAN_ACCELERATION,
    SS_METRIC_MAX_ACCELERATION,
    SS_METRIC_MAX_WINDOW_ACCELERATION,
    SS_METRIC_DURATION, /* s that it was measured for, arrived or not */
    SS_METRIC_EFFORT,   /* J/kg; quality is computed from it */
    SS_METRIC_PLACE,    /* 1 for the first to arrive; ties share the worse place; or INFINITY */
    SS_METRIC_COUNT
} ss_metric;

/** A metric that cannot be computed is NAN, such as a 3 s window's on a track of 2 s. */
typedef struct ss_metrics {
    double of[SS_METRIC_COUNT];
} ss_metrics;

typedef struct ss_metric_info {
    const char *name; /* of its column, and in a requirement */
    const char *unit; /* "" for a count or share */
    int decimals;     /* 0 for a whole number */
} ss_metric_info;

extern const ss_metric_info ss_metric_infos[SS_METRIC_COUNT];

/** Sets the metrics that depend on the track alone: energy, duration, distance, turning, speed
 *  change and acceleration. The track needs at least one sample. Takes linear time. */
ss_status ss_measure_motion(const ss_track *track, ss_metrics *metrics, ss_error *err);

#endif
