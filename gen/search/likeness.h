/* Whether two scenarios are so close that one tells nothing that the other does not. */
#ifndef SS_GEN_SEARCH_LIKENESS_H
#define SS_GEN_SEARCH_LIKENESS_H

#include "core/scenario/scenario.h"

#define SS_DISTINCT 0.5 /* m */

/** Alike: they have as many agents and obstacles, and for each of them the other scenario has one
 *  whose start and goals, or whose box, differ by less than SS_DISTINCT in every coordinate. So if
 *  two are not alike, something differs by that much in whatever order they are listed. */
bool ss_scenarios_alike(const ss_scenario *a, const ss_scenario *b);

#endif
