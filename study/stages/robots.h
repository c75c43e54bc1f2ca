/* Letting built-in algorithms steer the robot in a study's scenarios, and storing the results. */
#ifndef SS_STUDY_STAGES_ROBOTS_H
#define SS_STUDY_STAGES_ROBOTS_H

#include "io/study/file.h"
#include "sim/algorithm.h"

#include <steerspace/robot.h>
#include <steerspace/study.h>

/** Runs the algorithms, except `joint`, and the dynamic window under the default protocol, in a
 *  study that is being made. */
ss_status ss_robots_simulate_defaults(ss_study *study, const ss_algorithm_list *algorithms,
                                      int threads, const ss_observer *observer, ss_error *err);

/** Of `options` it uses the algorithms (NULL: the planners and the dynamic window), categories,
 *  threads and force, and of `robot` the protocol and time step. *table gets their leaderboard. */
ss_status ss_robots_simulate(const char *path, const ss_study_options *options,
                             const ss_robot_options *robot, const ss_observer *observer,
                             ss_table **table, ss_error *err);

#endif
