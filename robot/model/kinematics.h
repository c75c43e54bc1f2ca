/* How a robot moves, within its limits on speed, acceleration and turning. */
#ifndef SS_ROBOT_MODEL_KINEMATICS_H
#define SS_ROBOT_MODEL_KINEMATICS_H

#include "core/math/geometry.h"

/** INFINITY means no limit. */
typedef struct ss_robot_limits {
    bool unicycle;       /* it moves only along its heading; otherwise it is holonomic */
    double speed;        /* m/s; in a protocol, 0 stands for the desired speed */
    double acceleration; /* m/s^2; of a unicycle, along its heading */
    double turn_rate;    /* rad/s */
} ss_robot_limits;

typedef struct ss_robot_motion {
    ss_vec2 velocity; /* m/s */
    ss_vec2 heading;  /* unit vector: the x axis of the robot's frame */
} ss_robot_motion;

/** What a robot is told to do: a unicycle has `speed` and `turn_rate`, any other `velocity`. */
typedef struct ss_robot_command {
    ss_vec2 velocity; /* m/s, in the scenario's axes */
    double speed;     /* m/s; below 0 in reverse */
    double turn_rate; /* rad/s, to the left */
} ss_robot_command;

/** The vector in the axes of a frame whose x axis is the unit vector `heading`. */
static inline ss_vec2 ss_into_frame(ss_vec2 vector, ss_vec2 heading)
{
    return (ss_vec2){ss_dot(heading, vector), ss_cross(heading, vector)};
}

/** The vector, shortened to `length` if it is longer. */
static inline ss_vec2 ss_at_most(ss_vec2 vector, double length)
{
    double squared = ss_dot(vector, vector);
    return squared > length * length ? ss_scale(vector, length / sqrt(squared)) : vector;
}

/** Scales an action, which is cut to the range -1 to 1, by the limits. */
ss_robot_command ss_command_of_action(const ss_robot_limits *limits, const ss_robot_motion *motion,
                                      ss_vec2 action);

/** The command that comes nearest to a velocity which a holonomic method chose. */
ss_robot_command ss_command_of_velocity(const ss_robot_limits *limits,
                                        const ss_robot_motion *motion, ss_vec2 velocity);

/** Changes the motion toward the command, as far as the limits allow in `seconds`. */
void ss_motion_follow(ss_robot_motion *motion, const ss_robot_limits *limits,
                      ss_robot_command command, double seconds);

/** Turns the heading toward `direction`, by the angle at most that has this cosine and sine. */
void ss_motion_face(ss_robot_motion *motion, ss_vec2 direction, ss_vec2 widest_turn);

#endif
