/* Vectors of four floats, for four ticks or four encounters. Every supported processor has vectors
 * of this width, so the order of every sum is the same on all of them. */
#ifndef SS_COMPLEXITY_TRAITS_QUAD_H
#define SS_COMPLEXITY_TRAITS_QUAD_H

#include <math.h>
#include <stdint.h>

enum { SS_QUAD = 4 };

typedef float ss_quad __attribute__((vector_size(16), aligned(4), may_alias));
typedef int32_t ss_quad_mask __attribute__((vector_size(16)));

typedef struct ss_quad2 {
    ss_quad x, y;
} ss_quad2;

#define SS_QUAD_LANES ((ss_quad){0, 1, 2, 3})

static inline ss_quad ss_quad_of(float value)
{
    return (ss_quad){value, value, value, value};
}

static inline ss_quad ss_quad_at(const float *values)
{
    return *(const ss_quad *)values;
}

static inline ss_quad ss_quad_pick(ss_quad_mask first, ss_quad a, ss_quad b)
{
    return (ss_quad)((first & (ss_quad_mask)a) | (~first & (ss_quad_mask)b));
}

/* The SSE intrinsics give the same results as the portable code, in one instruction. */
static inline ss_quad ss_quad_min(ss_quad a, ss_quad b)
{
#ifdef __SSE__
    return __builtin_ia32_minps(a, b);
#else
    return ss_quad_pick(a < b, a, b);
#endif
}

static inline ss_quad ss_quad_max(ss_quad a, ss_quad b)
{
#ifdef __SSE__
    return __builtin_ia32_maxps(a, b);
#else
    return ss_quad_pick(a > b, a, b);
#endif
}

static inline ss_quad ss_quad_root(ss_quad a)
{
#ifdef __SSE__
    return __builtin_ia32_sqrtps(a);
#else
    return (ss_quad){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
#endif
}

static inline ss_quad ss_quad_clamp(ss_quad a, float low, float high)
{
    return ss_quad_min(ss_quad_max(a, ss_quad_of(low)), ss_quad_of(high));
}

static inline ss_quad ss_quad_abs(ss_quad a)
{
    return ss_quad_max(a, -a);
}

static inline float ss_quad_sum(ss_quad a)
{
    return (a[0] + a[2]) + (a[1] + a[3]);
}

static inline float ss_quad_greatest(ss_quad a)
{
    a = ss_quad_max(a, (ss_quad){a[2], a[3], a[0], a[1]});
    return a[0] > a[1] ? a[0] : a[1];
}

static inline ss_quad ss_quad_dot(ss_quad2 a, ss_quad2 b)
{
    return a.x * b.x + a.y * b.y;
}

static inline ss_quad ss_quad_cross(ss_quad2 a, ss_quad2 b)
{
    return a.x * b.y - a.y * b.x;
}

static inline ss_quad2 ss_quad_sub(ss_quad2 a, ss_quad2 b)
{
    return (ss_quad2){a.x - b.x, a.y - b.y};
}

static inline ss_quad2 ss_quad_along(ss_quad2 from, ss_quad2 way, ss_quad distance)
{
    return (ss_quad2){from.x + way.x * distance, from.y + way.y * distance};
}

static inline ss_quad ss_quad_length(ss_quad2 a)
{
    return ss_quad_root(ss_quad_dot(a, a));
}

#endif
