/* A radix sort: stable, and much faster than qsort on doubles. */
#include "analyze/stats/order.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };

static size_t digit_of(double value, int shift)
{
    value += 0.0; /* -0 becomes 0 */
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits = bits >> 63 ? ~bits : bits | UINT64_C(1) << 63; /* these rise as the values do */
    return (bits >> shift) % DIGITS;
}

/* One pass of the sort. Returns false, and does nothing, if all values have the same digit. */
static bool sort_by_digit(const double *values, size_t count, int shift, const uint32_t *from,
                          uint32_t *to)
{
    uint32_t next[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        next[digit_of(values[i], shift) + 1]++;
    if (next[digit_of(values[0], shift) + 1] == count)
        return false;
    for (size_t digit = 1; digit < DIGITS; digit++)
        next[digit] += next[digit - 1];
    for (size_t i = 0; i < count; i++)
        to[next[digit_of(values[from[i]], shift)]++] = from[i];
    return true;
}

uint32_t *ss_order_rising(const double *values, size_t count)
{
    uint32_t *order = calloc(count + 1, sizeof *order), *spare = calloc(count + 1, sizeof *spare);
    if (!order || !spare) {
        free(order);
        free(spare);
        return NULL;
    }
    for (size_t i = 0; i < count; i++)
        order[i] = (uint32_t)i;
    for (int shift = 0; count > 0 && shift < 64; shift += DIGIT_BITS) {
        if (sort_by_digit(values, count, shift, order, spare)) {
            uint32_t *sorted = spare;
            spare = order;
            order = sorted;
        }
    }
    free(spare);
    return order;
}
