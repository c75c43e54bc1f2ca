/* The area that obstacles leave open. */
#ifndef SS_COMPLEXITY_STEERPLEX_OPEN_AREA_H
#define SS_COMPLEXITY_STEERPLEX_OPEN_AREA_H

#include "core/map/map.h"

/** The square metres of a box that no obstacle covers, exactly. False if memory ran out. */
bool ss_open_area(const ss_map *map, ss_box box, double *area);

#endif
