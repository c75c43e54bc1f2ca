/* The part of its way that an agent which arrived did not walk. */
#ifndef SS_ANALYZE_METRICS_SHORTFALL_H
#define SS_ANALYZE_METRICS_SHORTFALL_H

#include "core/motion/trajectory.h"
#include "core/scenario/scenario.h"

/** In metres. Each is 0 if it is under a millimetre. */
typedef struct ss_shortfall {
    double at_start; /* from the agent's start to its first sample */
    double in_gaps;  /* from where it went away to where it came back */
    double at_goals; /* what it saved by turning or stopping before it touched a goal */
} ss_shortfall;

static inline double ss_shortfall_total(ss_shortfall shortfall)
{
    return shortfall.at_start + shortfall.in_gaps + shortfall.at_goals;
}

/** The track must end with the agent's arrival, which its file may have declared anywhere. */
ss_status ss_shortfall_measure(const ss_scenario *scenario, size_t agent, const ss_track *track,
                               ss_shortfall *shortfall, ss_error *err);

/** The share of its least walk that an agent which walked `walked` metres is credited with. It is
 *  exactly 1 if there is no shortfall. */
double ss_share_walked(const ss_scenario *scenario, size_t agent, ss_shortfall shortfall,
                       double walked);

#endif
