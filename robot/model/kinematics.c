#include "robot/model/kinematics.h"

#include "core/math/trig.h"

ss_robot_command ss_command_of_action(const ss_robot_limits *limits, const ss_robot_motion *motion,
                                      ss_vec2 action)
{
    action = (ss_vec2){ss_clamp(action.x, -1, 1), ss_clamp(action.y, -1, 1)};
    if (limits->unicycle)
        return (ss_robot_command){.speed = action.x * limits->speed,
                                  .turn_rate = action.y * limits->turn_rate};
    return (ss_robot_command){.velocity =
                                  ss_scale(ss_rotate(action, motion->heading), limits->speed)};
}

ss_robot_command ss_command_of_velocity(const ss_robot_limits *limits,
                                        const ss_robot_motion *motion, ss_vec2 velocity)
{
    const double turning_time = 0.1; /* s in which it tries to face the velocity */
    if (!limits->unicycle)
        return (ss_robot_command){.velocity = velocity};
    ss_vec2 wanted = ss_into_frame(velocity, motion->heading);
    return (ss_robot_command){.speed = wanted.x, .turn_rate = ss_angle(wanted) / turning_time};
}

void ss_motion_follow(ss_robot_motion *motion, const ss_robot_limits *limits,
                      ss_robot_command command, double seconds)
{
    double most = limits->acceleration * seconds;
    if (!limits->unicycle) {
        ss_vec2 wanted = ss_at_most(command.velocity, limits->speed);
        ss_vec2 change = ss_sub(wanted, motion->velocity);
        motion->velocity = ss_dot(change, change) <= most * most
                               ? wanted
                               : ss_add(motion->velocity, ss_at_most(change, most));
        return;
    }
    double speed = ss_dot(motion->velocity, motion->heading);
    speed += ss_clamp(ss_clamp(command.speed, -limits->speed, limits->speed) - speed, -most, most);
    double turn = ss_clamp(command.turn_rate, -limits->turn_rate, limits->turn_rate) * seconds;
    motion->heading = ss_rotate(motion->heading, ss_direction(turn));
    motion->velocity = ss_scale(motion->heading, speed);
}

void ss_motion_face(ss_robot_motion *motion, ss_vec2 direction, ss_vec2 widest_turn)
{
    double length = ss_length(direction);
    if (length == 0)
        return;
    ss_vec2 wanted = ss_scale(direction, 1 / length);
    if (ss_dot(motion->heading, wanted) >= widest_turn.x) {
        motion->heading = wanted;
        return;
    }
    if (ss_cross(motion->heading, wanted) < 0)
        widest_turn.y = -widest_turn.y;
    motion->heading = ss_rotate(motion->heading, widest_turn);
}
