/* The table in which a call says how much it wrote. */
#ifndef SS_REPORT_COUNTS_H
#define SS_REPORT_COUNTS_H

#include "core/text/table.h"

/** Makes a table of one row, with an integer column for each name. */
static inline ss_status ss_table_of_counts(const char *const *names, const size_t *values,
                                           size_t count, ss_table **out, ss_error *err)
{
    ss_table *table = ss_table_create(NULL, 0);
    for (size_t i = 0; i < count; i++)
        ss_table_add_column(table, (ss_column){.name = names[i], .type = SS_COLUMN_INTEGER});
    for (size_t i = 0; i < count; i++)
        ss_table_put_integer(table, (int64_t)values[i]);
    return ss_table_finish(table, SS_OK, out, err);
}

#endif
