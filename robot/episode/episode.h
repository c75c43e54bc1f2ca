/* The state of one robot's run through one scenario. */
#ifndef SS_ROBOT_EPISODE_EPISODE_H
#define SS_ROBOT_EPISODE_EPISODE_H

#include "core/motion/trajectory.h"
#include "robot/model/kinematics.h"
#include "robot/model/measures.h"

/** Once the episode has ended, it stays as it was at that moment. */
typedef struct ss_robot_episode {
    const ss_scenario *scenario; /* NULL before the first start */
    ss_robot_limits limits;      /* with the speed in m/s */
    ss_robot_motion motion;
    ss_robot_command command; /* followed until it is replaced */
    ss_vec2 goal, path_point;
    ss_body *bodies; /* the robot, and then the people who are present */
    size_t body_count, body_capacity;
    ss_robot_tally tally;
    ss_trajectory run; /* if it is recorded: a track for each agent, up to the end of the episode */
} ss_robot_episode;

static inline bool ss_robot_is_running(const ss_robot_episode *episode)
{
    return episode->scenario && episode->tally.end == SS_EPISODE_RUNNING;
}

#endif
