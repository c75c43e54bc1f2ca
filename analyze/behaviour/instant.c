#include "analyze/behaviour/instant.h"

#include <math.h>

static inline ss_duo truth(ss_duo_mask mask)
{
    return (ss_duo)((ss_duo_bits)mask & (ss_duo_bits)ss_duo_of(1));
}

static inline ss_duo compared(ss_duo a, ss_duo b, ss_duo_mask holds)
{
    return ss_duo_if_known(a, ss_duo_if_known(b, truth(holds)));
}

static inline ss_duo both(ss_duo a, ss_duo b)
{
    const ss_duo no = ss_duo_of(0), unless_false = ss_duo_if_known(a * b, ss_duo_of(1));
    return ss_duo_select(a == no, no, ss_duo_select(b == no, no, unless_false));
}

static inline ss_duo either(ss_duo a, ss_duo b)
{
    const ss_duo no = ss_duo_of(0), yes = ss_duo_of(1);
    return ss_duo_select(ss_duo_abs(a) > no, yes, ss_duo_select(ss_duo_abs(b) > no, yes, a + b));
}

/* In degrees, to a millionth of one. Several times faster than ss_angle, as it has no branches. */
static inline ss_duo angle(ss_duo x, ss_duo y)
{
    const ss_duo zero = ss_duo_of(0), wide = ss_duo_abs(x), tall = ss_duo_abs(y);
    ss_duo small = ss_duo_min(wide, tall), large = ss_duo_max(wide, tall);
    ss_duo_mask from_diagonal = small > large * (M_SQRT2 - 1);
    ss_duo t = ss_duo_select(from_diagonal, small - large, small) /
               ss_duo_select(from_diagonal, small + large, large);
    ss_duo t2 = t * t, t4 = t2 * t2, t8 = t4 * t4;
    ss_duo series =
        (1 - t2 * (1.0 / 3)) + t4 * (1.0 / 5 - t2 * (1.0 / 7)) +
        t8 * ((1.0 / 9 - t2 * (1.0 / 11)) + t4 * (1.0 / 13 - t2 * (1.0 / 15)) + t8 * (1.0 / 17));
    ss_duo degrees = t * series * (180 / M_PI) + 45 * truth(from_diagonal);
    degrees = ss_duo_select(tall > wide, 90 - degrees, degrees);
    degrees = ss_duo_select(x < zero, 180 - degrees, degrees);
    return ss_duo_select(y < zero, -degrees, degrees);
}

#define FOR_ALL(value)                                                                             \
    _Pragma("GCC unroll 2") for (size_t i = 0; i < steps; i++) result[i] = (value);                \
    return

void ss_instant_apply(ss_op op, double *out, const double *first, const double *second,
                      const double *third, size_t lanes)
{
    const ss_duo *a = (const ss_duo *)first, *b = (const ss_duo *)second;
    const ss_duo *c = (const ss_duo *)third, zero = ss_duo_of(0);
    ss_duo *result = (ss_duo *)out;
    size_t steps = (lanes + SS_LANE_STEP - 1) / SS_LANE_STEP;
    switch (op) {
    case SS_OP_NOT:
        FOR_ALL(ss_duo_if_known(a[i], truth(a[i] == zero)));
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
        FOR_ALL(1 - truth(ss_duo_unknown(a[i])));
    case SS_OP_ADD:
        FOR_ALL(a[i] + b[i]);
    case SS_OP_SUBTRACT:
        FOR_ALL(a[i] - b[i]);
    case SS_OP_MULTIPLY:
        FOR_ALL(a[i] * b[i]);
    case SS_OP_DIVIDE:
        FOR_ALL(a[i] / b[i]);
    case SS_OP_MIN:
        FOR_ALL(ss_duo_min(a[i], b[i]));
    case SS_OP_MAX:
        FOR_ALL(ss_duo_max(a[i], b[i]));
    case SS_OP_ABS:
        FOR_ALL(ss_duo_abs(a[i]));
    case SS_OP_SQRT:
        FOR_ALL(((ss_duo){sqrt(a[i][0]), sqrt(a[i][1])}));
    case SS_OP_FLOOR:
        FOR_ALL(((ss_duo){floor(a[i][0]), floor(a[i][1])}));
    case SS_OP_ANGLE:
        FOR_ALL(angle(a[i], b[i]));
    case SS_OP_IF:
        FOR_ALL(ss_duo_if_known(a[i], ss_duo_select(a[i] == zero, c[i], b[i])));
    default:
        FOR_ALL(a[i]);
    }
}
