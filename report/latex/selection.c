#include "report/latex/selection.h"

#include <string.h>

void ss_select_column(ss_table *table, const ss_table *source, ss_column column,
                      bool shows_interval)
{
    static const char *const ends[] = {"low", "high"};
    const char *stem = column.name;
    const ss_column *original = ss_table_column(source, ss_table_find(source, stem));
    column.type = original->type;
    column.appended = original->appended;
    ss_table_add_column(table, column);
    column.data_only = !shows_interval;
    for (int end = 0; end < 2; end++) {
        ss_name name;
        snprintf(name.text, sizeof name.text, "%s_%s", stem, ends[end]);
        column.name = name.text;
        if (ss_table_find(source, name.text) != SIZE_MAX)
            ss_table_add_column(table, column);
    }
}

void ss_select_rows(ss_table *table, const ss_table *source, ss_row_span rows)
{
    for (size_t row = rows.first; table && row < rows.end; row++)
        for (size_t i = 0; i < ss_table_columns(table); i++) {
            size_t column = ss_table_find(source, ss_table_column_name(table, i));
            if (ss_table_is_empty(source, row, column))
                ss_table_put_empty(table);
            else if (ss_table_column_type(source, column) == SS_COLUMN_TEXT)
                ss_table_put_text(table, ss_table_text(source, row, column));
            else if (ss_table_column_type(source, column) == SS_COLUMN_INTEGER)
                ss_table_put_integer(table, ss_table_integer(source, row, column));
            else
                ss_table_put_real(table, ss_table_number(source, row, column));
        }
}

void ss_select_notes(ss_table *table, const ss_table *source)
{
    for (const char *line = ss_table_notes(source); *line; line = strchr(line, '\n') + 1)
        ss_table_add_note(table, "%.*s", (int)strcspn(line, "\n"), line);
}
