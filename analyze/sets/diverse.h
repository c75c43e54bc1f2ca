/* Picking a few scenarios that stand for many. */
#ifndef SS_ANALYZE_SETS_DIVERSE_H
#define SS_ANALYZE_SETS_DIVERSE_H

#include "analyze/sets/families.h"

/** Rows that ss_families_find has clustered. */
typedef struct ss_clustered {
    double *values; /* [count][width], standardised */
    uint8_t *labels;
    size_t count, width;
    ss_families families;
} ss_clustered;

/** Picks up to `most` of the rows that are `allowed`, in an order of which every beginning is a
 * good choice too. The families take turns, the largest first. Each gives first the row nearest its
 *  typical one, and then always the one farthest from all that are picked. *family_count is how
 *  many families have a row that is allowed. O(most * count * width). */
ss_status ss_pick_diverse(const ss_clustered *rows, const bool *allowed, size_t most, size_t *picks,
                          size_t *pick_count, size_t *family_count, ss_error *err);

#endif
