/* Packs: SIMD vectors of as many doubles as one register holds. NAN means unknown. */
#ifndef SS_ANALYZE_BEHAVIOUR_PACK_H
#define SS_ANALYZE_BEHAVIOUR_PACK_H

#include "analyze/behaviour/row_kernel.h"

#ifdef SS_ISA
#define SS_PACK_BYTES (4 * SS_LANES)
#define SS_PASTE_ISA(name, isa) name##_##isa
#define SS_NAME_FOR(name, isa) SS_PASTE_ISA(name, isa)
#define SS_ROW_KERNEL(name) SS_NAME_FOR(name, SS_ISA)
#else
#define SS_PACK_BYTES 16
#define SS_ROW_KERNEL(name) name##_baseline
#endif

enum { SS_PACK = SS_PACK_BYTES / sizeof(double) };

typedef double ss_pack __attribute__((vector_size(SS_PACK_BYTES), aligned(8), may_alias));
typedef int64_t ss_pack_mask __attribute__((vector_size(SS_PACK_BYTES)));

static inline ss_pack ss_pack_of(double value)
{
    return value - (ss_pack){0}; /* adding would lose the sign of -0 */
}

/* Masks are applied as 32-bit lanes, since without SSE4 GCC makes scalar code for 64-bit ones. */
typedef int32_t ss_pack_bits __attribute__((vector_size(SS_PACK_BYTES)));

static inline ss_pack ss_pack_select(ss_pack_mask mask, ss_pack yes, ss_pack no)
{
    ss_pack_bits bits = (ss_pack_bits)mask;
    return (ss_pack)((bits & (ss_pack_bits)yes) | (~bits & (ss_pack_bits)no));
}

static inline ss_pack_mask ss_pack_unknown(ss_pack value)
{
    return value != value; // NOLINT(misc-redundant-expression)
}

/** Returns `value`, but NAN where `source` is NAN. A double with all bits set is a NAN. */
static inline ss_pack ss_pack_if_known(ss_pack source, ss_pack value)
{
    return (ss_pack)((ss_pack_bits)ss_pack_unknown(source) | (ss_pack_bits)value);
}

static inline ss_pack ss_pack_abs(ss_pack value)
{
    return (ss_pack)((ss_pack_bits)value & ~(ss_pack_bits)ss_pack_of(-0.0));
}

/* Unknown if either is. */
static inline ss_pack ss_pack_min(ss_pack a, ss_pack b)
{
    return ss_pack_if_known(a, ss_pack_select(a < b, a, b));
}

static inline ss_pack ss_pack_max(ss_pack a, ss_pack b)
{
    return ss_pack_if_known(a, ss_pack_select(a > b, a, b));
}

#endif
