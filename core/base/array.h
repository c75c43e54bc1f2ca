/* Arrays that grow on demand. */
#ifndef SS_CORE_BASE_ARRAY_H
#define SS_CORE_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

#define SS_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/** Makes room for `needed` items. False if memory ran out; the array is then as it was. */
#define SS_RESERVE(items, capacity, needed)                                                        \
    ((needed) <= (capacity) ||                                                                     \
     ss_array_grow(&(items), &(capacity), needed, sizeof(__typeof__(*(items)))))

/** For SS_RESERVE: `items` is the address of the array's pointer. */
bool ss_array_grow(void *items, size_t *capacity, size_t needed, size_t item_bytes);

#endif
