/* A binary min-heap, used as a priority queue. */
#ifndef SS_CORE_BASE_HEAP_H
#define SS_CORE_BASE_HEAP_H

#include "core/base/array.h"

#include <stdint.h>

typedef struct ss_heap_entry {
    double key;
    uint32_t item;
} ss_heap_entry;

/** Starts as {0}; the owner frees `entries`. */
typedef struct ss_heap {
    ss_heap_entry *entries;
    size_t count, capacity;
} ss_heap;

/** False if memory ran out. */
static inline bool ss_heap_push(ss_heap *heap, double key, uint32_t item)
{
    if (!SS_RESERVE(heap->entries, heap->capacity, heap->count + 1))
        return false;
    size_t at = heap->count++;
    for (; at > 0 && key < heap->entries[(at - 1) / 2].key; at = (at - 1) / 2)
        heap->entries[at] = heap->entries[(at - 1) / 2];
    heap->entries[at] = (ss_heap_entry){key, item};
    return true;
}

/** Removes an item with the least key from a heap that is not empty. */
static inline uint32_t ss_heap_pop(ss_heap *heap)
{
    ss_heap_entry *entries = heap->entries, last = entries[--heap->count];
    uint32_t least = entries[0].item;
    size_t at = 0;
    for (size_t child = 1; child < heap->count; child = 2 * at + 1) {
        /* The slot past the end still holds `last`, so it is safe to look at. */
        child += entries[child + 1].key < entries[child].key;
        if (last.key <= entries[child].key)
            break;
        entries[at] = entries[child];
        at = child;
    }
    entries[at] = last;
    return least;
}

#endif
