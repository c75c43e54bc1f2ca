/* Operations on rows of present values: one value for each lane, which is an agent, pair or cast.
 */
#ifndef SS_ANALYZE_BEHAVIOUR_INSTANT_H
#define SS_ANALYZE_BEHAVIOUR_INSTANT_H

#include "analyze/behaviour/program.h"

/** Rows are aligned to 16 bytes, and have room for a multiple of this many lanes. */
enum { SS_LANE_STEP = 2 };

typedef double ss_duo __attribute__((vector_size(16), may_alias));
typedef int64_t ss_duo_mask __attribute__((vector_size(16)));

static inline ss_duo ss_duo_of(double value)
{
    return (ss_duo){value, value};
}

/* The masks go through 32-bit lanes: without SSE4, GCC takes 64-bit ones apart. */
typedef int32_t ss_duo_bits __attribute__((vector_size(16)));

static inline ss_duo ss_duo_select(ss_duo_mask mask, ss_duo yes, ss_duo no)
{
    ss_duo_bits bits = (ss_duo_bits)mask;
    return (ss_duo)((bits & (ss_duo_bits)yes) | (~bits & (ss_duo_bits)no));
}

static inline ss_duo_mask ss_duo_unknown(ss_duo value)
{
    return value != value; // NOLINT(misc-redundant-expression)
}

/** `value`, but unknown where `source` is: all bits set is a NAN. */
static inline ss_duo ss_duo_if_known(ss_duo source, ss_duo value)
{
    return (ss_duo)((ss_duo_bits)ss_duo_unknown(source) | (ss_duo_bits)value);
}

static inline ss_duo ss_duo_abs(ss_duo value)
{
    return (ss_duo)((ss_duo_bits)value & ~(ss_duo_bits)ss_duo_of(-0.0));
}

/* Unknown if either is. */
static inline ss_duo ss_duo_min(ss_duo a, ss_duo b)
{
    return ss_duo_if_known(a, ss_duo_select(a < b, a, b));
}

static inline ss_duo ss_duo_max(ss_duo a, ss_duo b)
{
    return ss_duo_if_known(a, ss_duo_select(a > b, a, b));
}

/** Fills `out` for an operation that is ss_op_is_instant. */
void ss_instant_apply(ss_op op, double *out, const double *first, const double *second,
                      const double *third, size_t lanes);

#endif
