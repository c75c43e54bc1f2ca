/* Trigonometry with the same bits on every processor, which the C library does not promise. */
#ifndef SS_CORE_MATH_TRIG_H
#define SS_CORE_MATH_TRIG_H

#include "core/math/vec2.h"

/** (cos, sin) of an angle in radians. */
ss_vec2 ss_direction(double angle);

/** The angle of a vector, from -pi to pi; 0 for the zero vector. */
double ss_angle(ss_vec2 vector);

#endif
