/* A robot as an item of an algorithm list: its protocol, its sensors and what steers it. */
#ifndef SS_ROBOT_ENV_ROBOT_H
#define SS_ROBOT_ENV_ROBOT_H

#include "core/motion/outcome.h"
#include "core/motion/trajectory.h"
#include "robot/episode/rules.h"
#include "robot/model/measures.h"

#include <steerspace/stepper.h>

typedef struct ss_robot {
    ss_robot_options options; /* its texts are not valid */
    ss_robot_rules rules;
    const ss_policy *policy; /* NULL if an algorithm steers */
} ss_robot;

/* These append robots, with a caller's options of any version. */

/** One for each algorithm of a text as for ss_algorithms_parse, or for the dynamic window. */
ss_status ss_robots_parse(const ss_robot_options *options, const char *text,
                          ss_algorithm_list *list, ss_error *err);
/** The planner must outlive the list. */
ss_status ss_robots_add_planner(const ss_robot_options *options, const ss_algorithm *planner,
                                ss_algorithm_list *list, ss_error *err);
/** The policy must have been checked, and outlive the list. */
ss_status ss_robots_add_policy(const ss_robot_options *options, const ss_policy *policy,
                               ss_algorithm_list *list, ss_error *err);

/** Runs planned scenarios together on the calling thread, exactly as an evaluation does. `runs` is
 *  NULL, or has a trajectory that is {0} for each; free them whether or not this fails. */
ss_status ss_robot_run(const ss_robot *robot, ss_scenario *const *scenarios, size_t count,
                       const ss_observer *observer, ss_robot_result *results, ss_trajectory *runs,
                       ss_error *err);

/** An episode as a search sees it. `quality` is below 0.5 for a failure, and above for a success;
 *  the nearer a success came to failing, the lower it is. */
ss_outcome ss_robot_search_outcome(const ss_robot_result *result, const ss_scenario *scenario);

#endif
