/* Arithmetic on one vector register. Every operation rounds as IEEE 754 says, lane by lane, so
 * that the bits do not depend on the width: no fused or approximate instructions belong here. */
#ifndef SS_SIM_KERNEL_WIDE_H
#define SS_SIM_KERNEL_WIDE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef SS_ISA
#define SS_ISA baseline
#define SS_LANES 4
#endif

/** Kernel files are built several times over, so their shared names carry the instruction set. */
#define SS_KERNEL(name) SS_KERNEL_EXPAND(name, SS_ISA)
#define SS_KERNEL_EXPAND(name, isa) SS_KERNEL_JOIN(name, isa)
#define SS_KERNEL_JOIN(name, isa) name##_##isa

#if SS_LANES == 16 && defined(__AVX512DQ__)
#include <immintrin.h>
#define SS_X86(operation) _mm512_##operation##_ps
#elif SS_LANES == 8 && defined(__AVX2__)
#include <immintrin.h>
#define SS_X86(operation) _mm256_##operation##_ps
#elif SS_LANES == 4 && defined(HAVE_X86_KERNELS)
#include <xmmintrin.h>
#define SS_X86(operation) _mm_##operation##_ps
#endif

#define SS_INLINE static inline __attribute__((always_inline))

typedef float wide __attribute__((vector_size(SS_LANES * sizeof(float))));
/** A comparison's result: all ones in the lanes where it holds. */
typedef int32_t mask __attribute__((vector_size(SS_LANES * sizeof(float))));

typedef struct wide2 {
    wide x, y;
} wide2;

/** An infinite distance or time, chosen so that its square is still a finite float. */
#define FAR 1e15F

/** Runs a statement for each set bit, from the lowest up, with `index` as its number. */
#define FOR_BITS(index, bits)                                                                      \
    for (size_t index##s_left = (bits), (index) = 0;                                               \
         index##s_left && ((index) = (size_t)__builtin_ctzl(index##s_left), true);                 \
         index##s_left &= index##s_left - 1)

/** Runs a statement for each lane of a mask, with `lane` as its number. */
#define FOR_LANES(where) FOR_BITS (lane, lane_bits(where))

/** Unrolls the short loop that follows, so that its arrays of vectors can stay in registers. */
#define UNROLLED _Pragma("GCC unroll 16")

SS_INLINE wide all(float value)
{
    return value - (wide){0};
}

SS_INLINE unsigned lane_bits(mask where)
{
#if defined(SS_X86) && SS_LANES == 16
    return _mm512_movepi32_mask((__m512i)where);
#elif defined(SS_X86)
    return (unsigned)SS_X86(movemask)((wide)where);
#else
    unsigned bits = 0;
    for (unsigned lane = 0; lane < SS_LANES; lane++)
        bits |= (unsigned)(where[lane] & 1) << lane;
    return bits;
#endif
}

SS_INLINE bool any(mask where)
{
    return lane_bits(where) != 0;
}

SS_INLINE wide pick(mask where, wide yes, wide no)
{
#if defined(SS_X86) && SS_LANES == 8
    return _mm256_blendv_ps(no, yes, (wide)where);
#else
    return (wide)((where & (mask)yes) | (~where & (mask)no));
#endif
}

/** The value where the mask holds, and 0 elsewhere. */
SS_INLINE wide only(mask where, wide value)
{
    return (wide)(where & (mask)value);
}

SS_INLINE wide lesser(wide a, wide b)
{
#ifdef SS_X86
    return SS_X86(min)(a, b);
#else
    return pick(a < b, a, b);
#endif
}

SS_INLINE wide greater(wide a, wide b)
{
#ifdef SS_X86
    return SS_X86(max)(a, b);
#else
    return pick(a > b, a, b);
#endif
}

/** Takes one lane from `value`. Assigning to the lane would delay the next load of the vector. */
SS_INLINE wide with_lane(wide values, size_t lane, wide value)
{
    mask numbers;
    UNROLLED
    for (int i = 0; i < SS_LANES; i++)
        numbers[i] = i;
    return pick(numbers == (int32_t)lane, value, values);
}

/** The least value of all lanes, in every lane. */
SS_INLINE wide least_lane(wide values)
{
    UNROLLED
    for (int apart = 1; apart < SS_LANES; apart *= 2) {
        wide swapped = values;
        UNROLLED
        for (int i = 0; i < SS_LANES; i++)
            swapped[i] = values[i ^ apart];
        values = lesser(values, swapped);
    }
    return values;
}

/** The square root, with NaN for negative numbers. */
SS_INLINE wide root_or_nan(wide value)
{
#ifdef SS_X86
    return SS_X86(sqrt)(value);
#else
    for (int lane = 0; lane < SS_LANES; lane++)
        value[lane] = sqrtf(value[lane]);
    return value;
#endif
}

/** The square root, with 0 for negative numbers. */
SS_INLINE wide root(wide value)
{
    return root_or_nan(greater(value, all(0)));
}

SS_INLINE wide clamp(wide value, wide low, wide high)
{
    return lesser(greater(value, low), high);
}

SS_INLINE wide within(wide value, float low, float high)
{
    return clamp(value, all(low), all(high));
}

SS_INLINE wide magnitude(wide value)
{
    return (wide)((mask)value & INT32_MAX);
}

/** The value, negated where `sign` is negative. */
SS_INLINE wide signed_by(wide value, wide sign)
{
    return (wide)((mask)value ^ ((mask)sign & INT32_MIN));
}

SS_INLINE wide2 add(wide2 a, wide2 b)
{
    return (wide2){a.x + b.x, a.y + b.y};
}

SS_INLINE wide2 sub(wide2 a, wide2 b)
{
    return (wide2){a.x - b.x, a.y - b.y};
}

SS_INLINE wide2 opposite(wide2 a)
{
    return (wide2){-a.x, -a.y};
}

SS_INLINE wide2 scale(wide2 a, wide factor)
{
    return (wide2){a.x * factor, a.y * factor};
}

SS_INLINE wide dot(wide2 a, wide2 b)
{
    return a.x * b.x + a.y * b.y;
}

/** Positive where b points to the left of a. */
SS_INLINE wide cross(wide2 a, wide2 b)
{
    return a.x * b.y - a.y * b.x;
}

SS_INLINE wide length(wide2 a)
{
    return root(dot(a, a));
}

/** The zero vector stays zero. */
SS_INLINE wide2 unit(wide2 a)
{
    return scale(a, 1 / greater(length(a), all(1e-12F)));
}

SS_INLINE wide2 left_of(wide2 a)
{
    return (wide2){-a.y, a.x};
}

SS_INLINE wide2 pick2(mask where, wide2 yes, wide2 no)
{
    return (wide2){pick(where, yes.x, no.x), pick(where, yes.y, no.y)};
}

SS_INLINE wide2 only2(mask where, wide2 a)
{
    return (wide2){only(where, a.x), only(where, a.y)};
}

SS_INLINE wide2 clamp2(wide2 a, wide2 low, wide2 high)
{
    return (wide2){clamp(a.x, low.x, high.x), clamp(a.y, low.y, high.y)};
}

/** A vector's coordinates in the frame whose x runs along the unit vector `axis`. */
SS_INLINE wide2 into_frame(wide2 a, wide2 axis)
{
    return (wide2){dot(axis, a), cross(axis, a)};
}

SS_INLINE wide2 out_of_frame(wide2 a, wide2 axis)
{
    return (wide2){a.x * axis.x - a.y * axis.y, a.x * axis.y + a.y * axis.x};
}

/** Turns left by 2 atan(angle / 2), which is close to `angle` (rad) and needs no sine. */
SS_INLINE wide2 turned(wide2 a, wide angle)
{
    wide quarter = angle * angle * 0.25F, norm = 1 / (1 + quarter);
    return out_of_frame((wide2){(1 - quarter) * norm, angle * norm}, a);
}

SS_INLINE wide2 load2(const wide *fields, size_t field)
{
    return (wide2){fields[field], fields[field + 1]};
}

SS_INLINE void store2(wide *fields, size_t field, wide2 value)
{
    fields[field] = value.x;
    fields[field + 1] = value.y;
}

#endif
