/* Reading a trajectory file of any format, whole or a frame at a time. */
#ifndef SS_IO_TRAJECTORY_FILE_H
#define SS_IO_TRAJECTORY_FILE_H

#include "core/motion/labels.h"
#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

/** Options that supply what a file does not state. Initialise to {0}. If a required value is
 *  missing, or conflicts with the file, the error message names the option. */
typedef struct ss_trajectory_options {
    double fps;          /* frame numbers a second */
    double unit;         /* metres in one unit of length */
    double radius;       /* m; overrides the file's, and the default of SS_PERSON_RADIUS */
    const char *columns; /* such as "frame,id,x,y" */
    const char *run;     /* the name of the one run to read, of a file that has several */
    /** The scenario of the run, or NULL. Each person is matched to the agent with the same start,
     *  and takes its radius. A file that does not fit the scenario is refused. */
    const ss_scenario *scenario;
    const ss_observer *observer;
} ss_trajectory_options;

/** The runs of one file, in the order of their first rows. */
typedef struct ss_recorded_runs {
    ss_trajectory *items;
    size_t count;
} ss_recorded_runs;

/** Detects the format from the content. Gives at least one run, and in each at least one track,
 *  each with a sample and a radius. They are in order of id, or with a scenario in the order of its
 *  agents. On failure there is nothing to free. */
ss_status ss_recorded_runs_read(const char *path, const ss_trajectory_options *options,
                                ss_recorded_runs *runs, ss_error *err);
void ss_recorded_runs_free(ss_recorded_runs *runs);

/** Likewise, but refuses a file with several runs unless the options choose one. */
ss_status ss_trajectory_read(const char *path, const ss_trajectory_options *options,
                             ss_trajectory *trajectory, ss_error *err);

/** The path, and the run's name if it has one, for messages. */
typedef struct ss_run_title {
    char text[sizeof(ss_error)];
} ss_run_title;
ss_run_title ss_title_of_run(const char *path, const char *run);

/** Whether a regular file begins like a trajectory in a text format that is not a plain table. */
bool ss_is_marked_trajectory(const char *path);

typedef struct ss_frames ss_frames;

/** Opens a stream of frames. Memory use is constant if the rows are in time order, as in any .rec,
 *  and a text file is a regular file in UTF-8 with one run. Other input is read whole first. The
 *  pointers in the options must outlive the stream. */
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

/** After the last frame of a run, goes on to the file's next run. *found is false if there is none.
 */
ss_status ss_frames_next_run(ss_frames *frames, bool *found, ss_error *err);

/** The seconds between two rows beyond which a person is away. */
double ss_frames_longest_gap(const ss_frames *frames);

/** The texts that stand for a file's ids and runs. Each list is empty if they are not needed. */
typedef struct ss_file_labels {
    ss_labels ids;
    ss_labels runs; /* item i is the name of run i */
} ss_file_labels;

/** They belong to the stream. */
const ss_file_labels *ss_frames_labels(const ss_frames *frames);

/** Returns the scenario's obstacles, or else the file's, or else NULL. */
const ss_map *ss_frames_map(const ss_frames *frames);

void ss_frames_close(ss_frames *frames); /* accepts NULL */

#endif
