/* A robot's own measures for a stepper's batch, in which the caller steers the reference agents. */
#ifndef SS_STUDY_PARALLEL_ROBOT_WATCH_H
#define SS_STUDY_PARALLEL_ROBOT_WATCH_H

#include "robot/model/measures.h"
#include "sim/lockstep.h"

/** Starts as {0}, and then does nothing until it is started. */
typedef struct ss_robot_watch {
    ss_scenario *const *scenarios;
    size_t count;
    ss_robot_tally *tallies;
    ss_body *bodies; /* with room for the largest scenario */
} ss_robot_watch;

/** The planned scenarios are those of `run`, and must outlive the watch. */
ss_status ss_robot_watch_start(ss_robot_watch *watch, const ss_lockstep *run,
                               ss_scenario *const *scenarios, size_t count, ss_error *err);

/** Counts the step that the run has just taken. */
void ss_robot_watch_step(ss_robot_watch *watch, const ss_lockstep *run);

/** Call it when no agent walks, before the run is finished. It runs the people again alone. */
ss_status ss_robot_watch_results(const ss_robot_watch *watch, const ss_lockstep *run,
                                 const ss_algorithm *people, ss_robot_result *results,
                                 ss_error *err);

void ss_robot_watch_free(ss_robot_watch *watch);

#endif
