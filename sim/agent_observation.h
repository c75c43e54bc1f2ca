/* What a plug-in or a caller's policy is told of an agent, in the scenario's coordinates. */
#ifndef SS_SIM_AGENT_OBSERVATION_H
#define SS_SIM_AGENT_OBSERVATION_H

#include "core/math/vec2.h"

typedef struct ss_agent_observation {
    ss_vec2 position, velocity;
    ss_vec2 goal;     /* the nearest point of the current goal */
    ss_vec2 waypoint; /* the next point of its path */
    double speed;     /* m/s, desired; 0 if it has no path */
} ss_agent_observation;

/** An agent as others see it. */
typedef struct ss_body {
    ss_vec2 position, velocity;
    double radius;
    bool walking;   /* it takes the next step */
    unsigned agent; /* its number in the scenario */
} ss_body;

#endif
