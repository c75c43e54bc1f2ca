/* Finding the first difference between two scenarios. */
#ifndef SS_CORE_SCENARIO_DIFFERENCE_H
#define SS_CORE_SCENARIO_DIFFERENCE_H

#include "core/scenario/scenario.h"

typedef struct ss_scenario_difference {
    const char *dataset; /* of the study file, such as "agents/start" */
    char place[64];      /* such as "agent 2, x" */
    double first, second;
} ss_scenario_difference;

/** Finds the first number in which their agents, goals or obstacles differ. */
bool ss_scenarios_differ(const ss_scenario *first, const ss_scenario *second,
                         ss_scenario_difference *found);

#endif
