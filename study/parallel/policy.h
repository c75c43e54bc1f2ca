/* Running a caller's policy (ss_policy in <steerspace/stepper.h>) as an algorithm. */
#ifndef SS_STUDY_PARALLEL_POLICY_H
#define SS_STUDY_PARALLEL_POLICY_H

#include "robot/model/protocol.h"
#include "study/parallel/open_batch.h"

/** Appends the policy, which must outlive the list, and then the algorithms of the text. With
 * `robot` they are all robots. Any of the three may be NULL. */
ss_status ss_algorithms_take(const ss_policy *policy, const char *text,
                             const ss_robot_options *robot, ss_algorithm_list *list, ss_error *err);

/** Refuses a name for a user's policy that could be mistaken for a built-in one's. */
ss_status ss_policy_check_name(const char *name, ss_error *err);

/** The protocol of a robot that is stepped among `people`, who may be NULL. They yield. */
ss_protocol ss_stepped_protocol(const ss_algorithm *people, double max_speed,
                                double max_acceleration);

/** Steps planned scenarios together, on the calling thread. `runs` is NULL, or has a trajectory
 * that is {0} for each. `robots` is NULL, or if the policy has `others` gets each robot's measures.
 */
ss_status ss_policy_run(const ss_policy *policy, ss_scenario *const *scenarios, size_t count,
                        const ss_observer *observer, ss_trajectory *runs, ss_outcome *outcomes,
                        ss_robot_result *robots, ss_error *err);

#endif
