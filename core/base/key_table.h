/* A hash table from 64-bit keys to numbers. */
#ifndef SS_CORE_BASE_KEY_TABLE_H
#define SS_CORE_BASE_KEY_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct ss_key_entry {
    uint64_t key;
    union {
        size_t place;
        double real;
    };
    bool used;
} ss_key_entry;

/** Starts as {0}; the owner frees `entries`. */
typedef struct ss_key_table {
    ss_key_entry *entries;
    size_t count, capacity;
} ss_key_table;

/** The key's entry, or NULL. */
const ss_key_entry *ss_key_find(const ss_key_table *table, uint64_t key);

/** Adds a key that is not there yet. Returns its entry, to be filled, or NULL if memory ran out. */
ss_key_entry *ss_key_add(ss_key_table *table, uint64_t key);

/** Empties the table, in time proportional to the number of entries. */
void ss_key_clear(ss_key_table *table);

#endif
