/* Reading a table's cells by the name of their column, which must exist. */
#ifndef SS_CORE_TEXT_TABLE_CELLS_H
#define SS_CORE_TEXT_TABLE_CELLS_H

#include "core/text/table.h"

static inline double ss_table_get(const ss_table *table, size_t row, const char *column)
{
    return ss_table_number(table, row, ss_table_find(table, column));
}

static inline const char *ss_table_get_text(const ss_table *table, size_t row, const char *column)
{
    return ss_table_text(table, row, ss_table_find(table, column));
}

#endif
