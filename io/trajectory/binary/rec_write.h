/* Writing a SteerSuite recording (.rec), whole or a frame at a time. */
#ifndef SS_IO_TRAJECTORY_BINARY_REC_WRITE_H
#define SS_IO_TRAJECTORY_BINARY_REC_WRITE_H

#include "io/trajectory/write.h"

/** Writes a whole run. An agent faces the way it walks, and is disabled after it arrives. */
ss_status ss_rec_write(FILE *file, const ss_traced_run *run, ss_error *err);

/** The format puts its counts first, so they are needed beforehand. */
typedef struct ss_rec_plan {
    const char *name; /* of the scenario */
    size_t agent_count, frame_count;
    double step;       /* s from one frame to the next */
    const ss_map *map; /* may be NULL; every obstacle is stored as its bounding box */
} ss_rec_plan;

/** Writes the header, or fails if the file would exceed 4 GiB. Then call ss_rec_write_frame
 *  frame_count times, and ss_rec_write_end. The file may be a pipe; the caller checks it. */
ss_status ss_rec_write_begin(FILE *file, const ss_rec_plan *plan, ss_error *err);

/** The people must be in rising order of `person`, which is the agent's number. Those left out are
 *  stored as disabled: they have arrived, or not yet begun. The frame's time is not used. */
void ss_rec_write_frame(FILE *file, const ss_rec_plan *plan, const ss_frame *frame);

void ss_rec_write_end(FILE *file, const ss_rec_plan *plan);

#endif
