/* Sorting rows by a number. */
#ifndef SS_ANALYZE_STATS_ORDER_H
#define SS_ANALYZE_STATS_ORDER_H

#include <stddef.h>
#include <stdint.h>

/** The places of the values (no NAN; fewer than 2^32) from the lowest up; ties keep their order.
 *  NULL if memory ran out. Free it. O(n). */
uint32_t *ss_order_rising(const double *values, size_t count);

#endif
