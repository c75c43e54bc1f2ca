/* Running a caller's policy (ss_policy in <steerspace/stepper.h>) as an algorithm. */
#ifndef SS_STUDY_PARALLEL_POLICY_H
#define SS_STUDY_PARALLEL_POLICY_H

#include "study/parallel/open_batch.h"

/** Checks the policy and appends it to the list, which it must outlive. */
ss_status ss_policy_add(const ss_policy *policy, ss_algorithm_list *list, ss_error *err);

/** Steps planned scenarios together, on the calling thread. `trajectory` is NULL unless there is
 *  one scenario. */
ss_status ss_policy_run(const ss_policy *policy, ss_scenario *const *scenarios, size_t count,
                        const ss_observer *observer, ss_trajectory *trajectory,
                        ss_outcome *outcomes, ss_error *err);

#endif
