/* An open text trajectory that is a table, with a row on each line. */
#ifndef SS_IO_TRAJECTORY_TEXT_TABLE_FILE_H
#define SS_IO_TRAJECTORY_TEXT_TABLE_FILE_H

#include "io/trajectory/format.h"
#include "io/trajectory/text/preamble.h"

/** The `state` of its ss_rows. */
typedef struct ss_table_file {
    ss_preamble preamble;
    ss_text_columns columns; /* with the unit of each length and of the time */
    double fps;
    size_t least_fields, most_fields;
    char decimal_mark; /* 0 until one is seen */
    ss_field_list fields;
} ss_table_file;

/** Splits the next line that is not blank, a comment or part of the preamble. */
ss_status ss_table_file_next(ss_rows *rows, bool *found, ss_error *err);

/** The field in a column, which counts from 1; "" if the row does not reach it. */
static inline const char *ss_table_file_field(const ss_table_file *text, size_t column)
{
    return column <= text->fields.count ? text->fields.at[column - 1] : "";
}

/** `name` is for messages. With `may_lack`, a value that is marked as missing gives NAN. */
ss_status ss_table_file_number(const ss_rows *rows, size_t column, const char *name, bool may_lack,
                               double *value, ss_error *err);

#endif
