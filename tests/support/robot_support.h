/* Opening and evaluating robot environments in tests. */
#ifndef SS_TESTS_SUPPORT_ROBOT_SUPPORT_H
#define SS_TESTS_SUPPORT_ROBOT_SUPPORT_H

#include "tests/support/support.h"

#include <steerspace/robot.h>

/** The defaults, for a scenario given as JSON. */
ss_robot_options ss_test_robot_options(const char *json);

/** Opens the worlds, and resets them with no seeds. */
ss_env *ss_test_env(const ss_robot_options *options, size_t worlds);

/** Evaluates and closes an environment, with the same action at every step unless an algorithm
 *  steers. Returns the episodes as CSV, or the summary. */
const char *ss_test_evaluate(ss_env *env, size_t episodes, double ahead, double aside,
                             bool summary);

#endif
