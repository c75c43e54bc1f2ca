/* Listing the built-in categories, the algorithms and their parameters. */
#ifndef SS_STUDY_INSPECT_LIST_H
#define SS_STUDY_INSPECT_LIST_H

#include "core/text/table.h"

/** Start from ss_list_defaults(). */
typedef struct ss_list_options {
    size_t size;      /* of this struct, so that later versions can add to it */
    const char *kind; /* "categories", "algorithms" or "parameters"; NULL: all three */
} ss_list_options;

static inline ss_list_options ss_list_defaults(void)
{
    ss_list_options options = {.size = sizeof options};
    return options;
}

/** The table has the columns kind, name and summary. */
ss_status ss_list(const ss_list_options *given, const ss_observer *observer, ss_table **table,
                  ss_error *err);

#endif
