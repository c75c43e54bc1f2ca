/* The conditions under which a robot is judged. Results of different protocols do not compare. */
#ifndef SS_ROBOT_MODEL_PROTOCOL_H
#define SS_ROBOT_MODEL_PROTOCOL_H

#include "core/text/name_list.h"
#include "robot/model/kinematics.h"

#include <steerspace/robot.h>

typedef struct ss_protocol {
    const char *people; /* the name of the algorithm that steers the others */
    bool yielding;      /* they see the robot */
    ss_robot_limits limits;
} ss_protocol;

/** `people` points into the options. */
ss_protocol ss_protocol_of(const ss_robot_options *options);

ss_status ss_robot_limits_check(const ss_robot_limits *limits, ss_error *err);

/** A name for use in a study, equal only for equal protocols, such as
 *  "orca,unyielding,holonomic,desired,4". */
ss_name ss_protocol_key(const ss_protocol *protocol);

/** The protocol in words, such as "holonomic robots (...) among orca people who do not yield". */
ss_name ss_protocol_describe(const ss_protocol *protocol);

#endif
