/* The environment Robot-v0: a robot is the reference agent of steerspace's scenarios. */
#ifndef SS_ROBOT_ENV_SCENARIO_TASK_H
#define SS_ROBOT_ENV_SCENARIO_TASK_H

#include "robot/env/supply.h"
#include "robot/episode/rules.h"

/** Checks the options that concern observations and rewards. */
ss_status ss_scenario_task_check(const ss_robot_options *options, ss_error *err);

/** The rules and the supply must outlive the environment, and the supply must be filled before the
 *  first reset. Free the environment whether or not this fails. */
ss_status ss_scenario_task_open(ss_environment *env, const ss_robot_options *options,
                                const ss_robot_rules *rules, const ss_supply *supply, size_t worlds,
                                ss_error *err);

#endif
