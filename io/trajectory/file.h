/* Reading a trajectory file of any format, whole or a frame at a time. */
#ifndef SS_IO_TRAJECTORY_FILE_H
#define SS_IO_TRAJECTORY_FILE_H

#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

/** What the user adds to what a file says. Starts as {0}. Where something is needed that neither
 *  gives, or the two disagree, the message names the option. */
typedef struct ss_trajectory_options {
    double fps;          /* frame numbers a second */
    double unit;         /* metres in one unit of length */
    double radius;       /* m; overrides the file's, and the default of SS_PERSON_RADIUS */
    const char *columns; /* such as "frame,id,x,y" */
    /** What was walked, or NULL. Each person is then matched to the agent that starts where they
     *  do and takes its radius; a file that does not fit the scenario is refused. */
    const ss_scenario *scenario;
    const ss_observer *observer;
} ss_trajectory_options;

/** Tells the format from the content. Gives at least one track, each with a sample and a radius,
 *  in order of id, or with a scenario in the order of its agents. On failure it is empty. */
ss_status ss_trajectory_read(const char *path, const ss_trajectory_options *options,
                             ss_trajectory *trajectory, ss_error *err);

typedef struct ss_frames ss_frames;

/** Memory does not grow with the frames if the rows are in order of time, as a .rec's always are,
 *  and text is a regular file in UTF-8; anything else is read whole first. The options' pointers
 *  must outlive the stream. */
ss_status ss_frames_open(const char *path, const ss_trajectory_options *options, ss_frames **out,
                         ss_error *err);

/** The same stream from tracks in memory, which must outlive it. `scenario` may be NULL; else
 *  track i is its agent i, as from ss_simulate_trace. */
ss_status ss_frames_replay(const ss_trajectory *trajectory, const ss_scenario *scenario,
                           ss_frames **out, ss_error *err);

/** The next frame, later than the last and valid until the next call; `count` is 0 only after the
 *  end. With a scenario, an agent is gone after the frame of its arrival, and where the file gives
 *  no goal it has the centre of its current one. */
ss_status ss_frames_next(ss_frames *frames, ss_frame *frame, ss_error *err);

/** The scenario's obstacles, or else the file's, or NULL if neither tells of any. */
const ss_map *ss_frames_map(const ss_frames *frames);

void ss_frames_close(ss_frames *frames); /* accepts NULL */

#endif
