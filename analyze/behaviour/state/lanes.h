/* Evaluating the terms of one scope. A lane is one agent, pair or binding, and a row holds one
 * term's value for all lanes. */
#ifndef SS_ANALYZE_BEHAVIOUR_STATE_LANES_H
#define SS_ANALYZE_BEHAVIOUR_STATE_LANES_H

#include "analyze/behaviour/language/program.h"
#include "analyze/behaviour/row_kernel.h"

#define SS_MAX_WATCH_BYTES ((size_t)4 << 30) /* in any one block of the detector's memory */

typedef struct ss_lanes {
    const ss_rule_program *program;
    ss_row_kernel kernel;
    uint32_t *order; /* the terms to evaluate, in order */
    size_t order_count;
    uint32_t *row_of, *memory_of; /* for each term */
    size_t row_count;
    double *rows; /* [row_count][stride] */
    size_t stride;
    uint64_t turn;
} ss_lanes;

/** Fills the row of a term that is measured on the tick state or picked from another scope. */
typedef void ss_lanes_source(void *context, const ss_lanes *lanes, const ss_rule_term *term,
                             double *out);

/** Assigns rows to the `wanted` terms of that scope and to all that they depend on. The wanted rows
 *  can be read after each tick. Adds to `wanted` the terms that they pick from other scopes. Free
 *  the lanes whether or not this fails. */
ss_status ss_lanes_plan(ss_lanes *lanes, const ss_rule_program *program, ss_scope scope,
                        bool *wanted, ss_error *err);
void ss_lanes_free(ss_lanes *lanes);

ss_status ss_lanes_reserve(ss_lanes *lanes, size_t count, ss_error *err);

/** Gives a block of `rows` rows room for `count` lanes, keeping its values. */
ss_status ss_rows_widen(double **block, size_t rows, size_t *stride, size_t count, ss_error *err);

static inline double *ss_lanes_row(const ss_lanes *lanes, uint32_t term)
{
    return lanes->rows + lanes->row_of[term] * lanes->stride;
}

/** Returns the row that the caller must fill with the ticks since each lane was assigned. */
static inline double *ss_lanes_age(const ss_lanes *lanes)
{
    return lanes->rows;
}

/** Evaluates the planned terms for one tick, in the first `count` lanes. */
void ss_lanes_run(ss_lanes *lanes, size_t count, ss_lanes_source *source, void *context);

#endif
