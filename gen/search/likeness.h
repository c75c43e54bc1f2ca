/* Testing whether two scenarios are near-duplicates. */
#ifndef SS_GEN_SEARCH_LIKENESS_H
#define SS_GEN_SEARCH_LIKENESS_H

#include "core/scenario/scenario.h"

#define SS_DISTINCT 0.5 /* m */

/** True if they have equal numbers of agents and obstacles, and each of these has a counterpart in
 *  the other scenario whose start and goals, or whose box, differ by less than SS_DISTINCT in every
 *  coordinate. The order in which they are listed does not matter. */
bool ss_scenarios_alike(const ss_scenario *a, const ss_scenario *b);

#endif
