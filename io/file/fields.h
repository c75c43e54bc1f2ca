/* The fields of a line of delimited text, as programs and spreadsheets write them. */
#ifndef SS_IO_FILE_FIELDS_H
#define SS_IO_FILE_FIELDS_H

#include "core/base/error.h"

enum { SS_MAX_FIELDS = 256 };

typedef struct ss_field_list {
    char *at[SS_MAX_FIELDS];
    size_t count;    /* without trailing empty fields and those past SS_MAX_FIELDS */
    size_t written;  /* with trailing empty fields */
    bool open_quote; /* the line ended inside quotes */
} ss_field_list;

/** Returns the text after the '#' of a comment line, or NULL for any other line. A line that begins
 *  with a spreadsheet error such as #N/A is not a comment. */
char *ss_comment_text(char *line);

/** Splits a line in place, and removes the quotes and blanks around each field. A separator of ' '
 *  stands for any run of spaces and tabs. */
void ss_fields_split(char *line, char separator, ss_field_list *fields);

/** Parses a whole field as a number. Sets *mark to its decimal mark: '.', ',' or 0 for none. */
bool ss_field_number(const char *field, double *value, char *mark);

/** Whether a field stands for a missing value: empty, or NaN, NA, ? and the like. */
bool ss_field_is_missing(const char *field);

/** Fails if `mark` differs from the file's earlier decimal mark, because one of them must then be a
 *  thousands separator. *earlier starts as 0. The message has no file or line. */
ss_status ss_field_check_mark(const char *name, const char *field, char mark, char *earlier,
                              ss_error *err);

#endif
