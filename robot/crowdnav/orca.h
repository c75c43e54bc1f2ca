/* ORCA as CrowdNav configures it. The simulator's own (sim/steering/orca.c) has another time step,
 * follows paths and breaks symmetry, so it would not give CrowdNav's numbers. */
#ifndef SS_ROBOT_CROWDNAV_ORCA_H
#define SS_ROBOT_CROWDNAV_ORCA_H

#include "sim/agent_observation.h"

#include <stddef.h>

#define SS_CROWDNAV_STEP 0.25 /* s */

typedef struct ss_crowdnav_aim {
    ss_vec2 goal;
    double speed; /* m/s: preferred, and the most */
} ss_crowdnav_aim;

/** The next velocity (m/s) of `self`, which avoids the other `bodies` and may be one of them.
 *  `safety_space` (m) is added to every radius. */
ss_vec2 ss_crowdnav_orca(const ss_body *self, ss_crowdnav_aim aim, const ss_body *bodies,
                         size_t count, double safety_space);

#endif
