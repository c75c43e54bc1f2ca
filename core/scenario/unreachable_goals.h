/* Agents that have no way to their goal. */
#ifndef SS_CORE_SCENARIO_UNREACHABLE_GOALS_H
#define SS_CORE_SCENARIO_UNREACHABLE_GOALS_H

#include "core/scenario/scenario.h"

/** Names every such agent of a planned scenario, in as few warnings as their numbers fit. */
void ss_warn_unreachable_goals(const ss_scenario *scenario, const char *name,
                               const ss_observer *observer);

#endif
