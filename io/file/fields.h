/* The fields of a line of delimited text, as programs and spreadsheets write them. */
#ifndef SS_IO_FILE_FIELDS_H
#define SS_IO_FILE_FIELDS_H

#include "core/base/error.h"

#include <stdbool.h>
#include <stddef.h>

enum { SS_MAX_FIELDS = 256 };

typedef struct ss_field_list {
    char *at[SS_MAX_FIELDS];
    size_t count;    /* up to the last that is not empty; those past SS_MAX_FIELDS are dropped */
    bool open_quote; /* the line ended inside quotes */
} ss_field_list;

/** What follows the '#' of a comment line; NULL for any other line, also for one that begins with a
 *  spreadsheet's error such as #N/A. */
char *ss_comment_text(char *line);

/** Cuts a line up in place, and takes the quotes and blanks off each field. A separator of ' '
 *  stands for any run of spaces and tabs. */
void ss_fields_split(char *line, char separator, ss_field_list *fields);

/** Reads a whole field as a number, with a decimal point or comma. *mark becomes the one it has, or
 *  0. */
bool ss_field_number(const char *field, double *value, char *mark);

/** Refuses a field whose `mark` is not that of the file's earlier numbers, since one of the two
 *  then parts thousands. *earlier starts as 0. The message has no file or line. */
ss_status ss_field_check_mark(const char *name, const char *field, char mark, char *earlier,
                              ss_error *err);

#endif
