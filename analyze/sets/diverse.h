/* Picking a small and varied subset of scenarios. */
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

/** Picks up to `most` of the `allowed` rows, ordered so that every prefix is varied too. It cycles
 *  through the families, largest first. A family's first pick is the row nearest its typical one;
 *  each later pick is the row farthest from all earlier picks. *family_count is the number of
 *  families with an allowed row. O(most * count * width). */
ss_status ss_pick_diverse(const ss_clustered *rows, const bool *allowed, size_t most, size_t *picks,
                          size_t *pick_count, size_t *family_count, ss_error *err);

#endif
