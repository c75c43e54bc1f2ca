/* Sorting rows by a number. */
#ifndef SS_ANALYZE_STATS_ORDER_H
#define SS_ANALYZE_STATS_ORDER_H

#include <stddef.h>
#include <stdint.h>

/** Returns the indices of the values (no NAN; fewer than 2^32) in rising order; ties keep their
 *  order. The caller frees it. NULL if memory ran out. O(n). */
uint32_t *ss_order_rising(const double *values, size_t count);

#endif
