/* Runs of one scenario, side by side on one clock, as a GIF. */
#ifndef SS_REPORT_PICTURE_ANIMATION_H
#define SS_REPORT_PICTURE_ANIMATION_H

#include "core/motion/outcome.h"
#include "report/picture/scene.h"

enum { SS_MAX_ANIMATED_RUNS = 12, SS_MAX_GIF_BYTES = 3000000 };

typedef struct ss_animated_run {
    const char *name;
    ss_trajectory trajectory; /* a track for each agent */
    ss_outcome outcome;
} ss_animated_run;

typedef struct ss_animation {
    const ss_scenario *scenario; /* planned */
    const char *name;            /* of the scenario */
    ss_animated_run runs[SS_MAX_ANIMATED_RUNS];
    size_t run_count;
    size_t columns;   /* 0 to choose them */
    bool whole;       /* show all of a large map */
    bool lacks_goals; /* the scenario was only made up from the tracks of a recording */
} ss_animation;

/** Saves the GIF, with as many frames as fit in SS_MAX_GIF_BYTES. */
ss_status ss_animation_write(const ss_animation *animation, const char *path, bool force,
                             const ss_observer *observer, ss_error *err);

#endif
