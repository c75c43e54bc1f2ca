/* Finding the people who are nearest to someone. */
#ifndef SS_ROBOT_MODEL_NEAREST_H
#define SS_ROBOT_MODEL_NEAREST_H

#include "sim/agent_observation.h"

#include <stddef.h>

enum { SS_MAX_NEAREST = 64 }; /* the most that may be wanted */

/** Lists up to `wanted` of the walking bodies, other than `self`, whose centres are within `range`
 *  metres of its own, nearest first. Returns how many. */
size_t ss_nearest_people(const ss_body *self, const ss_body *bodies, size_t count, double range,
                         size_t wanted, const ss_body **nearest);

#endif
