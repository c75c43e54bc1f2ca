#include "core/motion/labels.h"

#include "core/base/array.h"
#include "core/text/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Rules compare ids as doubles, which hold every whole number near this one. */
#define FIRST_SPARE_NUMBER (INT64_C(1) << 50)

/* FNV-1a. */
uint64_t ss_label_hash(const char *text)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
    return hash;
}

/* Texts with equal hashes take the following keys. */
const ss_file_label *ss_labels_find(const ss_labels *labels, const char *text)
{
    const ss_key_entry *entry = NULL;
    for (uint64_t key = ss_label_hash(text); (entry = ss_key_find(&labels->by_text, key)); key++)
        if (strcmp(labels->items[entry->place].text, text) == 0)
            return &labels->items[entry->place];
    return NULL;
}

static bool add_key(ss_key_table *table, uint64_t key, size_t place)
{
    ss_key_entry *added = ss_key_add(table, key);
    if (added)
        added->place = place;
    return added != NULL;
}

ss_status ss_labels_add(ss_labels *labels, const char *text, int64_t *number, ss_error *err)
{
    size_t place = labels->count;
    if (!ss_parse_integer(text, number) || *number >= FIRST_SPARE_NUMBER ||
        ss_labels_text(labels, *number))
        *number = FIRST_SPARE_NUMBER + (int64_t)place;
    uint64_t key = ss_label_hash(text);
    while (ss_key_find(&labels->by_text, key))
        key++;
    char *copy = SS_RESERVE(labels->items, labels->capacity, place + 1) ? strdup(text) : NULL;
    if (!copy)
        return ss_fail_memory(err);
    labels->items[labels->count++] = (ss_file_label){copy, *number};
    return add_key(&labels->by_text, key, place) &&
                   add_key(&labels->by_number, (uint64_t)*number, place)
               ? SS_OK
               : ss_fail_memory(err);
}

const char *ss_labels_text(const ss_labels *labels, int64_t number)
{
    const ss_key_entry *entry = ss_key_find(&labels->by_number, (uint64_t)number);
    return entry ? labels->items[entry->place].text : NULL;
}

void ss_labels_free(ss_labels *labels)
{
    for (size_t i = 0; i < labels->count; i++)
        free(labels->items[i].text);
    free(labels->items);
    free(labels->by_text.entries);
    free(labels->by_number.entries);
    *labels = (ss_labels){0};
}

ss_id_text ss_show_id(const char *name, int64_t id)
{
    ss_id_text shown;
    if (name)
        snprintf(shown.text, sizeof shown.text, "%s", name);
    else
        ss_format_integer(shown.text, id);
    return shown;
}
