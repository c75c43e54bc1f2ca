/* The environment CrowdNav-v0. */
#ifndef SS_ROBOT_CROWDNAV_TASK_H
#define SS_ROBOT_CROWDNAV_TASK_H

#include "robot/env/environment.h"

/** Free the environment whether or not this fails. */
ss_status ss_crowdnav_task_open(ss_environment *env, const ss_crowdnav_options *options,
                                size_t worlds, ss_error *err);

/** As ss_env_look_ahead. */
ss_status ss_crowdnav_look_ahead(const ss_environment *env, size_t world, const double *actions,
                                 size_t count, float *observations, double *rewards, uint8_t *ends,
                                 ss_error *err);

#endif
