/* Moving a scenario's starts by too little to see. */
#ifndef SS_CORE_SCENARIO_PERTURB_H
#define SS_CORE_SCENARIO_PERTURB_H

#include "core/scenario/scenario.h"

#define SS_PERTURBATION 0.01 /* m */

/** Moves each start by SS_PERTURBATION, in a direction drawn from the scenario's index, and forgets
 * the routes. No move takes a disc into an obstacle or another agent; one that is hemmed in stays.
 */
void ss_perturb_starts(ss_scenario *scenario);

#endif
