#include "analyze/behaviour/pack.h"

#include <math.h>

#define INLINE static inline __attribute__((always_inline))

/* The rows that one call works on, addressed as packs. */
typedef struct rows {
    const ss_pack *in, *age;
    ss_pack *out, *kept[SS_PLAIN_ROWS], *ring;
    size_t steps, stride;
} rows;

INLINE ss_pack stored_or(rows r, int row, size_t i, double at_first)
{
    return ss_pack_select(r.age[i] == ss_pack_of(0), ss_pack_of(at_first), r.kept[row][i]);
}

INLINE ss_pack known_or(ss_pack value, ss_pack otherwise)
{
    return ss_pack_select(ss_pack_unknown(value), otherwise, value);
}

INLINE ss_pack combine(ss_op op, ss_pack a, ss_pack b)
{
    if (op == SS_OP_LOWEST || op == SS_OP_HIGHEST)
        return op == SS_OP_LOWEST ? ss_pack_min(a, b) : ss_pack_max(a, b);
    return a + b;
}

/* A sliding window by the method of van Herk, and of Gil and Werman. Time is cut into blocks as
 * long as the window, so a window is a suffix of the previous block and a prefix of this one. The
 * prefix is updated on each tick; when a block is complete, each of its rows is replaced by the
 * suffix that starts there. Nothing is subtracted, so sums do not drift, and an unknown value has
 * no effect once it has left the window. */
INLINE void slide(ss_op op, rows r, size_t window, size_t place)
{
    const ss_pack zero = ss_pack_of(0), oldest = ss_pack_of((double)window - 1);
    ss_pack *newest = r.ring + place * r.stride, *prefix = r.kept[0];
    const ss_pack *suffix = newest + r.stride;
    bool complete = place + 1 == window;
    double share = op == SS_OP_MEAN ? 1 / (double)window : 1;
    for (size_t i = 0; i < r.steps; i++) {
        ss_pack value = op == SS_OP_SUM ? known_or(r.in[i], zero) : r.in[i];
        ss_pack before_full = ss_pack_of(NAN);
        if (op == SS_OP_SUM)
            before_full = r.kept[1][i] = stored_or(r, 1, i, 0) + value;
        newest[i] = value;
        ss_pack whole = prefix[i] = place == 0 ? value : combine(op, prefix[i], value);
        if (!complete)
            whole = combine(op, suffix[i], whole);
        r.out[i] = ss_pack_select(r.age[i] < oldest, before_full, whole * share);
    }
    for (size_t row = window - 1; complete && row-- > 1;) {
        ss_pack *earlier = r.ring + row * r.stride;
        for (size_t i = 0; i < r.steps; i++)
            earlier[i] = combine(op, earlier[i], earlier[i + r.stride]);
    }
}

static void delay(rows r, size_t window, size_t place)
{
    ss_pack *oldest = r.ring + place * r.stride;
    for (size_t i = 0; i < r.steps; i++) {
        r.out[i] =
            ss_pack_select(r.age[i] < ss_pack_of((double)window), ss_pack_of(NAN), oldest[i]);
        oldest[i] = r.in[i];
    }
}

/* Applies the operation to all known values since the lane was assigned (the window `ever`). */
static void accumulate(ss_op op, rows r)
{
    for (size_t i = 0; i < r.steps; i++) {
        ss_pack before = stored_or(r, 0, i, op == SS_OP_SUM ? 0 : NAN), value = r.in[i];
        ss_pack merged = op == SS_OP_AGO ? before : combine(op, before, value);
        merged = ss_pack_select(ss_pack_unknown(before), value, merged);
        r.out[i] = r.kept[0][i] = ss_pack_select(ss_pack_unknown(value), before, merged);
        if (op != SS_OP_MEAN)
            continue;
        r.kept[1][i] = stored_or(r, 1, i, 0) +
                       ss_pack_select(ss_pack_unknown(value), ss_pack_of(0), ss_pack_of(1));
        r.out[i] /= r.kept[1][i];
    }
}

static void hold(rows r)
{
    for (size_t i = 0; i < r.steps; i++)
        r.out[i] = r.kept[0][i] = known_or(r.in[i], stored_or(r, 0, i, NAN));
}

static void count_streak(rows r)
{
    const ss_pack zero = ss_pack_of(0);
    for (size_t i = 0; i < r.steps; i++)
        r.out[i] = r.kept[0][i] =
            ss_pack_select(ss_pack_abs(r.in[i]) > zero, stored_or(r, 0, i, 0) + 1, zero);
}

/* Stores the highest and lowest values since the last swing, and that swing's direction. */
static void find_swings(rows r, double least)
{
    const ss_pack zero = ss_pack_of(0), one = ss_pack_of(1), size = ss_pack_of(least);
    for (size_t i = 0; i < r.steps; i++) {
        ss_pack value = r.in[i], direction = stored_or(r, 2, i, 0);
        ss_pack high = stored_or(r, 0, i, -INFINITY), low = stored_or(r, 1, i, INFINITY);
        ss_pack rose = ss_pack_select(value - low >= size, one, direction);
        ss_pack fell = ss_pack_select(high - value >= size, -one, direction);
        ss_pack next = ss_pack_select(rose != direction, rose, fell);
        high = ss_pack_select(value > high, value, high);
        low = ss_pack_select(value < low, value, low);
        r.kept[0][i] = ss_pack_select(next != direction, value, high);
        r.kept[1][i] = ss_pack_select(next != direction, value, low);
        r.kept[2][i] = next;
        r.out[i] = ss_pack_select(next * direction < zero, one, zero);
    }
}

static void apply_window(ss_op op, rows r, size_t window, size_t place)
{
    if (op == SS_OP_AGO)
        delay(r, window, place);
    else if (op == SS_OP_SUM)
        slide(SS_OP_SUM, r, window, place);
    else if (op == SS_OP_MEAN)
        slide(SS_OP_MEAN, r, window, place);
    else if (op == SS_OP_LOWEST)
        slide(SS_OP_LOWEST, r, window, place);
    else
        slide(SS_OP_HIGHEST, r, window, place);
}

void SS_ROW_KERNEL(ss_past)(const ss_rule_term *term, const ss_past *past, const double *operand,
                            double *out)
{
    rows r = {.in = (const ss_pack *)operand,
              .age = (const ss_pack *)past->age,
              .out = (ss_pack *)out,
              .steps = (past->lanes + SS_PACK - 1) / SS_PACK,
              .stride = past->stride / SS_PACK};
    for (size_t row = 0; row < SS_PLAIN_ROWS; row++)
        r.kept[row] = (ss_pack *)past->memory + row * r.stride;
    r.ring = (ss_pack *)past->memory + SS_PLAIN_ROWS * r.stride;
    if (ss_past_rows(term) > SS_PLAIN_ROWS)
        apply_window(term->op, r, (size_t)term->number, past->turn % (size_t)term->number);
    else if (term->op == SS_OP_HOLD)
        hold(r);
    else if (term->op == SS_OP_STREAK)
        count_streak(r);
    else if (term->op == SS_OP_SWINGS)
        find_swings(r, term->number);
    else
        accumulate(term->op, r);
}
