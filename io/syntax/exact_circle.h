/* A map keeps a circle as its bounding box; files give its centre and radius. */
#ifndef SS_IO_SYNTAX_EXACT_CIRCLE_H
#define SS_IO_SYNTAX_EXACT_CIRCLE_H

#include "core/math/vec2.h"

/** The centre and radius, with the fewest digits, from which rounding makes this very box. */
void ss_exact_circle(ss_box box, ss_vec2 *centre, double *radius);

#endif
