/* One world of CrowdNav's simulation: its cases, its step and its rewards. The rules are those of
 * github.com/vita-epfl/CrowdNav at commit 20d6780, with its default configuration. */
#ifndef SS_ROBOT_CROWDNAV_WORLD_H
#define SS_ROBOT_CROWDNAV_WORLD_H

#include "robot/crowdnav/orca.h"
#include "robot/model/measures.h"

#include <gsl/gsl_rng.h>

enum { SS_CROWDNAV_MAX_HUMANS = 20 };

/** The robot is first in both arrays. */
typedef struct ss_crowdnav_world {
    ss_body bodies[1 + SS_CROWDNAV_MAX_HUMANS];
    ss_crowdnav_aim aims[1 + SS_CROWDNAV_MAX_HUMANS];
    size_t count;
    double heading; /* rad, the robot's; it changes only in a unicycle */
    ss_robot_tally tally;
    uint32_t discomfort_steps;
    double discount, discounted_reward;
} ss_crowdnav_world;

/** Starts the case that NumPy draws from `seed`. `twister` is a gsl_rng_mt19937 to draw with. */
ss_status ss_crowdnav_start(ss_crowdnav_world *world, const ss_crowdnav_options *options,
                            uint32_t seed, gsl_rng *twister, ss_error *err);

/** Fills in the velocity that each human chooses next, from velocities[1] on. */
void ss_crowdnav_decide(const ss_crowdnav_world *world, const ss_crowdnav_options *options,
                        ss_vec2 *velocities);

/** Takes a step with the robot's action and the humans' velocities, and returns its reward. */
double ss_crowdnav_step(ss_crowdnav_world *world, const ss_crowdnav_options *options,
                        ss_vec2 action, const ss_vec2 *velocities);

#endif
