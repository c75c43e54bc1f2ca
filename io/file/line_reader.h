/* Reading a text file line by line, in memory that does not grow with it. */
#ifndef SS_IO_FILE_LINE_READER_H
#define SS_IO_FILE_LINE_READER_H

#include "io/file/text.h"

#include <stdio.h>

enum { SS_MAX_LINE_BYTES = 65535, SS_LINE_BUFFER_BYTES = SS_MAX_LINE_BYTES + 3 };

typedef struct ss_line_reader {
    const char *path;
    size_t number; /* of the line last returned, from 1 */
    FILE *file;
    ss_text whole;     /* a pipe, or text in UTF-16 or UTF-32, which `file` then reads */
    char *buffer;      /* what was read ends with a NUL */
    size_t begin, end; /* of what is not yet returned */
} ss_line_reader;

/** Takes what ss_text_read takes, and in a regular file any byte above 127 too, as it is: that
 *  lets comments be in any code page. The path must outlive it. Close it even after a failure. */
ss_status ss_line_reader_open(ss_line_reader *reader, const char *path, ss_error *err);

/** The next line without its end, which the caller may change; NULL after the last. */
ss_status ss_line_reader_next(ss_line_reader *reader, char **line, ss_error *err);

void ss_line_reader_rewind(ss_line_reader *reader);
void ss_line_reader_close(ss_line_reader *reader); /* accepts {0} */

#endif
