#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

bool ss_array_grow(void *items, size_t *capacity, size_t needed, size_t item_bytes)
{
    size_t wanted = *capacity < 4 ? 8 : *capacity * 2;
    /* A first request for several items is often the whole array, such as a straight path. */
    if (wanted < needed || (*capacity == 0 && needed > 1))
        wanted = needed;
    void *array = NULL;
    memcpy(&array, items, sizeof array);
    array = reallocarray(array, wanted, item_bytes);
    if (!array)
        return false;
    memcpy(items, &array, sizeof array);
    *capacity = wanted;
    return true;
}
