/* Texts that a file uses in place of numbers, such as people's ids and the names of its runs. */
#ifndef SS_CORE_MOTION_LABELS_H
#define SS_CORE_MOTION_LABELS_H

#include "core/base/error.h"
#include "core/base/key_table.h"

enum { SS_MAX_LABEL_BYTES = 255 };

typedef struct ss_file_label {
    char *text;
    int64_t number;
} ss_file_label;

/** Starts as {0}. */
typedef struct ss_labels {
    ss_file_label *items; /* in the order in which they were added */
    size_t count, capacity;
    ss_key_table by_text, by_number;
} ss_labels;

uint64_t ss_label_hash(const char *text);

/** The label with that text, or NULL. */
const ss_file_label *ss_labels_find(const ss_labels *labels, const char *text);

/** Adds a text that is not there yet, and gives it a number that no other has. That is its value,
 *  as for "007", if it has one that is free. Other texts get high numbers, in rising order. */
ss_status ss_labels_add(ss_labels *labels, const char *text, int64_t *number, ss_error *err);

/** The text that has that number, or NULL. */
const char *ss_labels_text(const ss_labels *labels, int64_t number);

void ss_labels_free(ss_labels *labels);

typedef struct ss_id_text {
    char text[SS_MAX_LABEL_BYTES + 1];
} ss_id_text;

/** An id as the file has it: its `name`, or the number if that is NULL. */
ss_id_text ss_show_id(const char *name, int64_t id);

#endif
