/* Reading a trajectory file of any format, whole or a frame at a time. */
#ifndef SS_IO_TRAJECTORY_FILE_H
#define SS_IO_TRAJECTORY_FILE_H

#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

/** Options that supply what a file does not state. Initialise to {0}. If a required value is
 *  missing, or conflicts with the file, the error message names the option. */
typedef struct ss_trajectory_options {
    double fps;          /* frame numbers a second */
    double unit;         /* metres in one unit of length */
    double radius;       /* m; overrides the file's, and the default of SS_PERSON_RADIUS */
    const char *columns; /* such as "frame,id,x,y" */
    /** The scenario of the run, or NULL. Each person is matched to the agent with the same start,
     *  and takes its radius. A file that does not fit the scenario is refused. */
    const ss_scenario *scenario;
    const ss_observer *observer;
} ss_trajectory_options;

/** Detects the format from the content. Gives at least one track, each with a sample and a radius,
 *  in order of id, or with a scenario in the order of its agents. On failure it is empty. */
ss_status ss_trajectory_read(const char *path, const ss_trajectory_options *options,
                             ss_trajectory *trajectory, ss_error *err);

typedef struct ss_frames ss_frames;

/** Opens a stream of frames. Memory use is constant if the rows are in time order, as in any .rec,
 *  and a text file is a regular file in UTF-8. Other input is read whole first. The pointers in the
 *  options must outlive the stream. */
ss_status ss_frames_open(const char *path, const ss_trajectory_options *options, ss_frames **out,
                         ss_error *err);

/** The same stream from tracks in memory, which must outlive it. `scenario` may be NULL; else
 *  track i is its agent i, as from ss_simulate_trace. */
ss_status ss_frames_replay(const ss_trajectory *trajectory, const ss_scenario *scenario,
                           ss_frames **out, ss_error *err);

/** Gets the next frame, which is valid until the next call. Its `count` is 0 only after the end.
 *  With a scenario, an agent is left out after the frame of its arrival, and a goal that the file
 *  omits is the centre of the agent's current goal. */
ss_status ss_frames_next(ss_frames *frames, ss_frame *frame, ss_error *err);

/** Returns the scenario's obstacles, or else the file's, or else NULL. */
const ss_map *ss_frames_map(const ss_frames *frames);

void ss_frames_close(ss_frames *frames); /* accepts NULL */

#endif
