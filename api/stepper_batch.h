/* One batch of a stepper: its simulation, and the arrays that the caller reads. */
#ifndef SS_API_STEPPER_BATCH_H
#define SS_API_STEPPER_BATCH_H

#include "sim/lockstep.h"
#include "study/source/source.h"

#include <steerspace/stepper.h>

/** Starts as {0}. */
typedef struct ss_open_batch {
    ss_stepper_batch shown;
    ss_lockstep *run;
    int64_t *integers; /* these three hold the arrays that `shown` points to */
    double *reals;
    uint8_t *walking;
} ss_open_batch;

/** The block's scenarios must be planned, and outlive the batch. */
ss_status ss_open_batch_start(ss_open_batch *batch, const ss_source_block *block,
                              const ss_algorithm *others, ss_error *err);

/** `velocities` has a row for each reference agent if `references_only`, else for each agent. */
ss_status ss_open_batch_step(ss_open_batch *batch, const double *velocities, bool references_only,
                             ss_error *err);

void ss_open_batch_free(ss_open_batch *batch);

#endif
