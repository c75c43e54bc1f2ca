/* Operations on rows, which hold a value for each lane: an agent, a pair or a binding.
 * kernel/ is built once for each instruction set, and all give the same values. */
#ifndef SS_ANALYZE_BEHAVIOUR_ROW_KERNEL_H
#define SS_ANALYZE_BEHAVIOUR_ROW_KERNEL_H

#include "analyze/behaviour/language/term.h"

/** Rows have room for a multiple of this many lanes. */
enum { SS_LANE_STEP = 8 };

/** Applies an operation for which ss_op_is_instant is true. */
typedef void ss_instant_kernel(ss_op op, double *out, const double *first, const double *second,
                               const double *third, size_t lanes);

typedef struct ss_past {
    double *memory;    /* [ss_past_rows][stride], kept from tick to tick */
    size_t stride;     /* from one row to the next */
    size_t lanes;      /* in use */
    const double *age; /* [lanes]: ticks since the lane was assigned; 0 resets its memory */
    uint64_t turn;     /* rises by one with each tick */
} ss_past;

/** Evaluates a term for which ss_op_has_past is true. The mean work for a tick does not depend on
 *  the length of the window. */
typedef void ss_past_kernel(const ss_rule_term *term, const ss_past *past, const double *operand,
                            double *out);

enum { SS_PLAIN_ROWS = 3 }; /* rows of a term's memory, in addition to its window's */

static inline size_t ss_past_rows(const ss_rule_term *term)
{
    bool has_window = term->op <= SS_OP_HIGHEST && term->number <= UINT32_MAX;
    return SS_PLAIN_ROWS + (has_window ? (size_t)term->number : 0);
}

ss_instant_kernel ss_instant_baseline, ss_instant_avx2, ss_instant_avx512;
ss_past_kernel ss_past_baseline, ss_past_avx2, ss_past_avx512;

typedef struct ss_row_kernel {
    ss_instant_kernel *instant;
    ss_past_kernel *past;
} ss_row_kernel;

/** Chooses the kernels for the instruction set that the simulator uses. */
ss_status ss_row_kernel_choose(ss_row_kernel *kernel, ss_error *err);

#endif
