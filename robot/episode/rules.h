/* What a set of episodes has in common: the protocol, and who steers the people and the robot. */
#ifndef SS_ROBOT_EPISODE_RULES_H
#define SS_ROBOT_EPISODE_RULES_H

#include "robot/model/protocol.h"
#include "sim/algorithm.h"

#include <steerspace/robot.h>

#define SS_DYNAMIC_WINDOW "dynamic-window"

typedef struct ss_robot_rules {
    ss_protocol protocol;
    uint32_t ticks; /* steps of the simulator for which a command is held */
    const ss_algorithm *people;
    const ss_algorithm *planner; /* the algorithm that steers the robot, or NULL */
    bool dynamic_window;         /* the dynamic window steers it */
    ss_algorithm_list owned[2];
} ss_robot_rules;

/** Checks the options that concern the protocol and the time step, and loads the algorithms. Free
 *  the rules whether or not this fails. */
ss_status ss_robot_rules_parse(const ss_robot_options *options, ss_robot_rules *rules,
                               ss_error *err);
void ss_robot_rules_free(ss_robot_rules *rules);

/** Passes on the status of parsing a text of algorithms that steer all agents. If that failed and
 * the text names the dynamic window, the message says that it needs a robot. */
ss_status ss_robot_explain_unknown(const char *text, ss_status status, ss_error *err);

/** The name of what steers the robot, or NULL if the caller does. */
const char *ss_robot_rules_robot(const ss_robot_rules *rules);

#endif
