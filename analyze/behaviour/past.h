/* Operations on the past of each lane. The work for a tick does not depend on the window. */
#ifndef SS_ANALYZE_BEHAVIOUR_PAST_H
#define SS_ANALYZE_BEHAVIOUR_PAST_H

#include "analyze/behaviour/program.h"

typedef struct ss_past {
    double *memory;    /* [ss_past_rows][stride], kept from tick to tick */
    size_t stride;     /* from one row to the next */
    size_t lanes;      /* in use */
    const double *age; /* [lanes]: ticks since the lane was taken; at 0 it forgets all */
    uint64_t turn;     /* rises by one with each tick */
} ss_past;

/** For a term that is ss_op_has_past. */
size_t ss_past_rows(const ss_term *term);
void ss_past_apply(const ss_term *term, const ss_past *past, const double *operand, double *out);

#endif
