/* Recovers a circle's centre and radius, which files hold, from the bounding box in a map. */
#ifndef SS_IO_SYNTAX_EXACT_CIRCLE_H
#define SS_IO_SYNTAX_EXACT_CIRCLE_H

#include "core/math/vec2.h"

/** Finds the centre and radius with the fewest digits that give exactly this box, if any do. */
void ss_exact_circle(ss_box box, ss_vec2 *centre, double *radius);

#endif
