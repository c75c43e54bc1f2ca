/* Warning about agents that have no path to their goal. */
#ifndef SS_CORE_SCENARIO_UNREACHABLE_GOALS_H
#define SS_CORE_SCENARIO_UNREACHABLE_GOALS_H

#include "core/scenario/scenario.h"

/** Lists every such agent of a planned scenario, with many agents in each warning. */
void ss_warn_unreachable_goals(const ss_scenario *scenario, const char *name,
                               const ss_observer *observer);

#endif
