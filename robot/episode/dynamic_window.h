/* The baseline for robots: Fox, Burgard and Thrun, "The dynamic window approach to collision
 * avoidance", 1997, with people who are expected to keep their velocities. */
#ifndef SS_ROBOT_EPISODE_DYNAMIC_WINDOW_H
#define SS_ROBOT_EPISODE_DYNAMIC_WINDOW_H

#include "robot/episode/episode.h"

/** Raise it with every change that alters the results. */
enum { SS_DYNAMIC_WINDOW_REVISION = 1 };

/** The next command of a running episode. */
ss_robot_command ss_dynamic_window(const ss_robot_episode *episode);

#endif
