#include "io/trajectory/text/table_file.h"

ss_status ss_table_file_next(ss_rows *rows, bool *found, ss_error *err)
{
    ss_table_file *text = rows->state;
    for (*found = false; !*found;) {
        char *line = NULL;
        SS_TRY(ss_line_reader_next(&rows->lines, &line, err));
        if (!line)
            return SS_OK;
        if (rows->lines.number < text->preamble.first_row || ss_comment_text(line) ||
            *line == '\x1a') /* the DOS end-of-file character */
            continue;
        ss_fields_split(line, text->preamble.separator, &text->fields);
        *found = text->fields.count > 0;
    }
    rows->line = rows->lines.number;
    return SS_OK;
}

ss_status ss_table_file_number(const ss_rows *rows, size_t column, const char *name, bool may_lack,
                               double *value, ss_error *err)
{
    ss_table_file *text = rows->state;
    const char *field = ss_table_file_field(text, column);
    char mark = 0;
    if (!ss_field_number(field, value, &mark)) {
        *value = NAN;
        /* A row that ends too soon was cut short, which is not the same as an empty field. */
        if (may_lack && column <= text->fields.written && ss_field_is_missing(field))
            return SS_OK;
        return *field ? ss_fail_rows(rows, err, "%s is '%.40s', not a number", name, field)
                      : ss_fail_rows(rows, err, "%s is missing", name);
    }
    if (mark == text->decimal_mark ||
        ss_field_check_mark(name, field, mark, &text->decimal_mark, err) == SS_OK)
        return SS_OK;
    ss_rows_locate(rows, err);
    return SS_EINPUT;
}
