/* A batch of scenarios that is steered from outside: its simulation, and the arrays to read. */
#ifndef SS_STUDY_PARALLEL_OPEN_BATCH_H
#define SS_STUDY_PARALLEL_OPEN_BATCH_H

#include "core/motion/trajectory.h"
#include "robot/model/kinematics.h"
#include "sim/lockstep.h"
#include "study/parallel/robot_watch.h"

#include <steerspace/stepper.h>

/** Starts as {0}. */
typedef struct ss_open_batch {
    ss_stepper_batch shown;
    ss_lockstep *run;
    ss_robot_watch robots; /* started only if an algorithm steers the others */
    int64_t *integers;     /* these three hold the arrays that `shown` points to */
    double *reals;
    uint8_t *walking;
    ss_trajectory *recorded; /* NULL, or one for each scenario */
} ss_open_batch;

/** The scenarios must be planned, and outlive the batch. `category` and `others` may be NULL. */
ss_status ss_open_batch_start(ss_open_batch *batch, ss_scenario *const *scenarios, size_t count,
                              const char *category, const ss_algorithm *others, ss_error *err);

/** Before the first step: begins to record the scenarios that have at most that many agents. */
ss_status ss_open_batch_record(ss_open_batch *batch, size_t most_agents, ss_error *err);

/** `velocities` has a row for each reference agent if `references_only`, else for each agent.
 *  Each is first brought within the limits, unless they are NULL. */
ss_status ss_open_batch_step(ss_open_batch *batch, const double *velocities, bool references_only,
                             const ss_robot_limits *limits, ss_error *err);

void ss_open_batch_free(ss_open_batch *batch);

#endif
