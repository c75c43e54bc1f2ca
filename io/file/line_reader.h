/* Reading a text file line by line, in memory that does not grow with it. */
#ifndef SS_IO_FILE_LINE_READER_H
#define SS_IO_FILE_LINE_READER_H

#include "io/file/gzip.h"
#include "io/file/text.h"

enum { SS_MAX_LINE_BYTES = 65535, SS_LINE_BUFFER_BYTES = SS_MAX_LINE_BYTES + 3 };

typedef struct ss_line_reader {
    const char *path;
    size_t number;     /* of the line last returned, from 1 */
    gzFile file;       /* NULL if the text is in `whole` */
    ss_text whole;     /* all of a pipe, or of UTF-16 or UTF-32 text */
    size_t taken;      /* bytes of `whole` */
    bool at_end;       /* no bytes are left to put in `buffer` */
    char *buffer;      /* the bytes read, followed by a NUL */
    size_t begin, end; /* the part of `buffer` that is not yet returned */
} ss_line_reader;

/** Accepts what ss_text_read accepts. In a regular file, bytes above 127 pass unchecked, so that
 *  comments can be in any code page. The path must outlive the reader. Close it even on failure. */
ss_status ss_line_reader_open(ss_line_reader *reader, const char *path, ss_error *err);

/** Gets the next line without its line ending, or NULL after the last. The caller may modify it. */
ss_status ss_line_reader_next(ss_line_reader *reader, char **line, ss_error *err);

/** Gets the first 64 KiB of the text, or all if it is shorter. Call it before reading lines. */
ss_status ss_line_reader_peek(ss_line_reader *reader, const char **start, ss_error *err);

/** Gets the next bytes, up to `most`, without regard to lines. *count is 0 only at the end. */
ss_status ss_line_reader_bytes(ss_line_reader *reader, size_t most, const char **bytes,
                               size_t *count, ss_error *err);

void ss_line_reader_rewind(ss_line_reader *reader);
void ss_line_reader_close(ss_line_reader *reader); /* accepts {0} */

#endif
