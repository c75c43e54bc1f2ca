/* Moving a scenario's starts slightly, to test how sensitive a result is. */
#ifndef SS_CORE_SCENARIO_PERTURB_H
#define SS_CORE_SCENARIO_PERTURB_H

#include "core/scenario/scenario.h"

#define SS_PERTURBATION 0.01 /* m */

/** Moves each start by SS_PERTURBATION in a random direction, seeded by the scenario's index, and
 *  discards the routes. An agent stays put if every move tried would create a new overlap. */
void ss_perturb_starts(ss_scenario *scenario);

#endif
