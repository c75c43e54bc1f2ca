#include "core/base/key_table.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_CAPACITY = 16 };

/* Returns the key's entry, or the unused entry in which it would be stored. */
static ss_key_entry *probe(const ss_key_table *table, uint64_t key)
{
    const uint64_t golden = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t mixed = key * golden;
    size_t mask = table->capacity - 1, at = (size_t)((mixed ^ mixed >> 32) * golden >> 32) & mask;
    while (table->entries[at].used && table->entries[at].key != key)
        at = (at + 1) & mask;
    return &table->entries[at];
}

const ss_key_entry *ss_key_find(const ss_key_table *table, uint64_t key)
{
    const ss_key_entry *entry = table->count ? probe(table, key) : NULL;
    return entry && entry->used ? entry : NULL;
}

static bool grow(ss_key_table *table)
{
    ss_key_table larger = {.count = table->count,
                           .capacity = table->capacity ? 2 * table->capacity : LEAST_CAPACITY};
    larger.entries = calloc(larger.capacity, sizeof *larger.entries);
    if (!larger.entries)
        return false;
    for (size_t i = 0; i < table->capacity; i++)
        if (table->entries[i].used)
            *probe(&larger, table->entries[i].key) = table->entries[i];
    free(table->entries);
    *table = larger;
    return true;
}

ss_key_entry *ss_key_add(ss_key_table *table, uint64_t key)
{
    if (2 * table->count >= table->capacity && !grow(table))
        return NULL;
    ss_key_entry *entry = probe(table, key);
    *entry = (ss_key_entry){.key = key, .used = true};
    table->count++;
    return entry;
}

void ss_key_clear(ss_key_table *table)
{
    if (table->count == 0)
        return;
    if (table->capacity > LEAST_CAPACITY * table->count) {
        free(table->entries);
        *table = (ss_key_table){0};
        return;
    }
    memset(table->entries, 0, table->capacity * sizeof *table->entries);
    table->count = 0;
}
