/* Changing a scenario slightly, to tell a hard scenario from an unlucky run. */
#ifndef SS_CORE_SCENARIO_PERTURB_H
#define SS_CORE_SCENARIO_PERTURB_H

#include "core/scenario/scenario.h"

#define SS_PERTURBATION 0.01 /* m */

/** Moves each start by SS_PERTURBATION in a random direction, seeded by the scenario's index, and
 *  discards the routes. An agent stays put if every move tried would create a new overlap. */
void ss_perturb_starts(ss_scenario *scenario);

#define SS_REPEAT_SHIFT 0.04        /* m, times ss_tolerance_scale */
#define SS_REPEAT_SPEED_CHANGE 0.02 /* a share of the desired speed */

/** Makes and plans a repeat of the planned scenario CATEGORY/INDEX, on the same map. Each start
 *  moves to a uniform point within SS_REPEAT_SHIFT that overlaps nothing, or stays if none is
 * found. Each agent's desired speeds change by one uniform factor, and its heading stays. The draws
 * depend only on the seed, the name and the number; stored studies rest on them. Repeat 0 is a
 * copy. */
ss_status ss_scenario_repeat(const ss_scenario *scenario, uint64_t seed, const char *category,
                             uint64_t number, ss_scenario **repeat, ss_error *err);

#endif
