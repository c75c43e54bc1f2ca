/* The state of copying one study's additions (see names.h) into a new study. An addition has the
 * same path in both files. All objects are created before any is filled, so that every reference
 * finds its target. */
#ifndef SS_IO_STUDY_ADDITIONS_H
#define SS_IO_STUDY_ADDITIONS_H

#include "io/study/tree.h"

/** Which of a category's scenarios, or of its agents, the new study takes from the source. */
typedef struct ss_row_choice {
    size_t source_count, new_count; /* the rows in each study */
    size_t *rows, count;            /* of the source, ascending; NULL for the first `count` */
    size_t first;                   /* where they go in the new study */
} ss_row_choice;

typedef struct ss_inheritance {
    char *source, *category;
    ss_row_choice scenarios, agents;
    struct ss_inheritance *next;
} ss_inheritance;

/** An object of the source that the new study has too. */
typedef struct ss_shared_object {
    uint64_t address; /* in the source */
    char *path;
    const ss_node *own;          /* NULL for an addition */
    const ss_row_choice *choice; /* if it has a row for each scenario or agent */
    bool existed;                /* an earlier source had it too */
    bool needs_values;
} ss_shared_object;

typedef struct ss_addition_copy {
    ss_study *from, *to;
    hid_t file; /* the new study's */
    ss_shared_object *objects;
    size_t object_count, object_capacity;
    ss_error *err;
} ss_addition_copy;

/** Fails with a message that names the addition. */
ss_status ss_addition_refuse(const ss_addition_copy *copy, const char *path, const char *cause);

/** Creates the groups, datasets and links, and lists the shared objects. */
ss_status ss_additions_create(ss_addition_copy *copy);

/** Copies the attributes of all shared objects, and the values of those that need them. */
ss_status ss_additions_fill(ss_addition_copy *copy);

#endif
