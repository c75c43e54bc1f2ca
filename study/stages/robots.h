/* Letting algorithms and policies steer the robot in a study's scenarios, and storing the results.
 */
#ifndef SS_STUDY_STAGES_ROBOTS_H
#define SS_STUDY_STAGES_ROBOTS_H

#include "io/study/file.h"
#include "robot/model/measures.h"
#include "sim/algorithm.h"

#include <steerspace/robot.h>
#include <steerspace/study.h>

/** Fails unless the results of the robots (robot/env/robot.h) can be stored for the category. */
ss_status ss_robots_check(ss_study *study, const char *category, const ss_algorithm_list *robots,
                          bool force, ss_error *err);

/** Runs the robots on a category, and stores their results. It keeps runs of those that are not
 * built in, or with `keeps_all` of all. Unless `results` is NULL, it gets [robots][scenarios]; free
 * that whether or not this fails. */
ss_status ss_robots_store(ss_study *study, const char *category, const ss_algorithm_list *robots,
                          bool keeps_all, int threads, const ss_observer *observer,
                          ss_robot_result **results, ss_error *err);

/** Runs the algorithms, except `joint`, and the dynamic window under the default protocol, in a
 *  study that is being made. */
ss_status ss_robots_simulate_defaults(ss_study *study, const ss_algorithm_list *algorithms,
                                      int threads, const ss_observer *observer, ss_error *err);

/** ss_simulate, for options of this version that have `robot`. */
ss_status ss_robots_simulate(const char *path, const ss_study_options *options,
                             const ss_observer *observer, ss_table **table, ss_error *err);

#endif
