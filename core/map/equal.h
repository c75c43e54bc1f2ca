/* Comparing maps. */
#ifndef SS_CORE_MAP_EQUAL_H
#define SS_CORE_MAP_EQUAL_H

#include "core/map/map.h"

/** Whether the maps have the same obstacles, in the same order. */
bool ss_maps_equal(const ss_map *a, const ss_map *b);

#endif
