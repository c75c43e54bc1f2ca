/* The methods' defaults suit people. For smaller or larger agents, the simulator rescales them. */
#ifndef SS_SIM_BATCH_AGENT_SCALE_H
#define SS_SIM_BATCH_AGENT_SCALE_H

#include "core/scenario/scenario.h"
#include "sim/steering.h"

/** The values are rounded to powers of two, so that similar scenarios can share a batch. */
typedef struct ss_agent_scale {
    float metre;       /* m that stand for a person's metre; exactly 1 among people */
    float second;      /* s that stand for a person's second; likewise */
    float extra_range; /* m added to the range at which agents are seen, if some are far larger */
} ss_agent_scale;

ss_agent_scale ss_agent_scale_of(const ss_scenario *scenario);

static inline bool ss_agent_scales_equal(ss_agent_scale a, ss_agent_scale b)
{
    return a.metre == b.metre && a.second == b.second && a.extra_range == b.extra_range;
}

/** Rescales the parameters that the user did not set, each by its unit, and returns what the method
 *  then needs to sense. A plug-in's parameters and range stay as they are. */
ss_senses ss_agent_scale_apply(ss_agent_scale scale, const ss_steering *steering,
                               ss_algorithm *algorithm);

#endif
