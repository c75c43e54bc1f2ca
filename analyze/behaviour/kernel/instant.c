#include "analyze/behaviour/pack.h"

#include <math.h>

static inline ss_pack truth(ss_pack_mask mask)
{
    return (ss_pack)((ss_pack_bits)mask & (ss_pack_bits)ss_pack_of(1));
}

static inline ss_pack compared(ss_pack a, ss_pack b, ss_pack_mask holds)
{
    return ss_pack_if_known(a, ss_pack_if_known(b, truth(holds)));
}

static inline ss_pack both(ss_pack a, ss_pack b)
{
    const ss_pack no = ss_pack_of(0), unless_false = ss_pack_if_known(a * b, ss_pack_of(1));
    return ss_pack_select(a == no, no, ss_pack_select(b == no, no, unless_false));
}

static inline ss_pack either(ss_pack a, ss_pack b)
{
    const ss_pack no = ss_pack_of(0), yes = ss_pack_of(1);
    return ss_pack_select(ss_pack_abs(a) > no, yes,
                          ss_pack_select(ss_pack_abs(b) > no, yes, a + b));
}

static inline ss_pack root(ss_pack a)
{
    ss_pack result;
#pragma GCC unroll 8
    for (int i = 0; i < SS_PACK; i++)
        result[i] = sqrt(a[i]);
    return result;
}

static inline ss_pack rounded_down(ss_pack a)
{
    for (int i = 0; i < SS_PACK; i++)
        a[i] = floor(a[i]);
    return a;
}

/* The angle of (x, y) in degrees, accurate to 1e-6. It has no branches, and so is several times
 * faster than ss_angle. */
static inline ss_pack angle(ss_pack x, ss_pack y)
{
    const ss_pack zero = ss_pack_of(0), wide = ss_pack_abs(x), tall = ss_pack_abs(y);
    ss_pack small = ss_pack_min(wide, tall), large = ss_pack_max(wide, tall);
    ss_pack_mask from_diagonal = small > large * (M_SQRT2 - 1);
    ss_pack t = ss_pack_select(from_diagonal, small - large, small) /
                ss_pack_select(from_diagonal, small + large, large);
    ss_pack t2 = t * t, t4 = t2 * t2, t8 = t4 * t4;
    ss_pack series =
        (1 - t2 * (1.0 / 3)) + t4 * (1.0 / 5 - t2 * (1.0 / 7)) +
        t8 * ((1.0 / 9 - t2 * (1.0 / 11)) + t4 * (1.0 / 13 - t2 * (1.0 / 15)) + t8 * (1.0 / 17));
    ss_pack degrees = t * series * (180 / M_PI) + 45 * truth(from_diagonal);
    degrees = ss_pack_select(tall > wide, 90 - degrees, degrees);
    degrees = ss_pack_select(x < zero, 180 - degrees, degrees);
    return ss_pack_select(y < zero, -degrees, degrees);
}

#define FOR_ALL(value)                                                                             \
    _Pragma("GCC unroll 2") for (size_t i = 0; i < steps; i++) result[i] = (value);                \
    return

void SS_ROW_KERNEL(ss_instant)(ss_op op, double *out, const double *first, const double *second,
                               const double *third, size_t lanes)
{
    const ss_pack *a = (const ss_pack *)first, *b = (const ss_pack *)second;
    const ss_pack *c = (const ss_pack *)third, zero = ss_pack_of(0);
    ss_pack *result = (ss_pack *)out;
    size_t steps = (lanes + SS_PACK - 1) / SS_PACK;
    switch (op) {
    case SS_OP_NOT:
        FOR_ALL(ss_pack_if_known(a[i], truth(a[i] == zero)));
    case SS_OP_OR:
        FOR_ALL(either(a[i], b[i]));
    case SS_OP_AND:
        FOR_ALL(both(a[i], b[i]));
    case SS_OP_LESS:
        FOR_ALL(compared(a[i], b[i], a[i] < b[i]));
    case SS_OP_AT_MOST:
        FOR_ALL(compared(a[i], b[i], a[i] <= b[i]));
    case SS_OP_EQUAL:
        FOR_ALL(compared(a[i], b[i], a[i] == b[i]));
    case SS_OP_KNOWN:
        FOR_ALL(1 - truth(ss_pack_unknown(a[i])));
    case SS_OP_ADD:
        FOR_ALL(a[i] + b[i]);
    case SS_OP_SUBTRACT:
        FOR_ALL(a[i] - b[i]);
    case SS_OP_MULTIPLY:
        FOR_ALL(a[i] * b[i]);
    case SS_OP_DIVIDE:
        FOR_ALL(a[i] / b[i]);
    case SS_OP_MIN:
        FOR_ALL(ss_pack_min(a[i], b[i]));
    case SS_OP_MAX:
        FOR_ALL(ss_pack_max(a[i], b[i]));
    case SS_OP_ABS:
        FOR_ALL(ss_pack_abs(a[i]));
    case SS_OP_SQRT:
        FOR_ALL(root(a[i]));
    case SS_OP_FLOOR:
        FOR_ALL(rounded_down(a[i]));
    case SS_OP_ANGLE:
        FOR_ALL(angle(a[i], b[i]));
    case SS_OP_IF:
        FOR_ALL(ss_pack_if_known(a[i], ss_pack_select(a[i] == zero, c[i], b[i])));
    default:
        FOR_ALL(a[i]);
    }
}
