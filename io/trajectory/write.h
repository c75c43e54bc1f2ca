/* Writes a simulated run as CSV, a SteerSuite recording or PedPy text. */
#ifndef SS_IO_TRAJECTORY_WRITE_H
#define SS_IO_TRAJECTORY_WRITE_H

#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

#include <stdio.h>

typedef struct ss_traced_run {
    const char *name;                /* of the scenario */
    const ss_scenario *scenario;     /* with its paths planned */
    const ss_trajectory *trajectory; /* as from ss_simulate_trace */
} ss_traced_run;

typedef struct ss_trajectory_writer {
    const char *name;      /* as in --format */
    const char *extension; /* with its dot */
    /** The caller checks the stream. */
    ss_status (*write)(FILE *file, const ss_traced_run *run, ss_error *err);
} ss_trajectory_writer;

/** Finds a writer by name, and fails with SS_EUSAGE if it is unknown. If `name` is NULL, chooses by
 *  the path's extension, with CSV as the default. */
ss_status ss_trajectory_writer_find(const char *name, const char *path,
                                    const ss_trajectory_writer **writer, ss_error *err);

#endif
