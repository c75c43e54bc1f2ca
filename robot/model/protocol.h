/* The conditions under which a robot is judged. Results of different protocols do not compare. */
#ifndef SS_ROBOT_MODEL_PROTOCOL_H
#define SS_ROBOT_MODEL_PROTOCOL_H

#include "core/text/name_list.h"
#include "robot/model/kinematics.h"

typedef struct ss_protocol {
    const char *people;      /* the name of the algorithm that steers the others */
    int64_t people_revision; /* of that algorithm */
    bool yielding;           /* they see the robot */
    ss_robot_limits limits;
} ss_protocol;

ss_status ss_robot_limits_check(const ss_robot_limits *limits, ss_error *err);

/** A name for use in a study, equal only for equal protocols, such as
 *  "orca,2,unyielding,holonomic,desired,4". */
ss_name ss_protocol_key(const ss_protocol *protocol);

/** Whether a key is that of a robot with no limit on its speed or acceleration. */
bool ss_protocol_key_is_unlimited(const char *key);

/** The protocol in words, such as "holonomic robot (...) among orca people who do not yield". */
ss_name ss_protocol_describe(const ss_protocol *protocol);

#endif
