/* Reads a text file in any supported encoding, and splits it into lines. */
#ifndef SS_IO_FILE_TEXT_H
#define SS_IO_FILE_TEXT_H

#include "core/base/error.h"

/** Valid UTF-8 with no byte-order mark, and no NUL but the one after its end; lines end in \n. */
typedef struct ss_text {
    char *bytes;
    size_t length;
} ss_text;

/** Reads a file or pipe of at most `most_bytes` (see core/base/limits.h), after unpacking gzip.
 *  It may be UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or XML that declares
 *  another encoding; its lines may end in LF, CRLF or CR. Anything else is refused as
 *  "PATH:LINE: cause". On failure `text` is empty. */
ss_status ss_text_read(const char *path, size_t most_bytes, ss_text *text, ss_error *err);

void ss_text_free(ss_text *text);

/** The line, counted from 1, that holds the byte at `offset`. O(offset). */
size_t ss_text_line_at(const ss_text *text, size_t offset);

/** Returns the length in bytes of one character, or 0 if it is a NUL or not UTF-8 (RFC 3629). */
size_t ss_utf8_length(const char *character);

/** Removes trailing spaces and tabs in place, and returns a pointer past the leading ones. */
char *ss_trim(char *text);

/** Iterates over a text's lines, replacing each \n by a NUL. Initialise as {.rest = text.bytes}. */
typedef struct ss_lines {
    char *rest;
    size_t number; /* of the line last returned, from 1 */
} ss_lines;

/** The next line without its \n, or NULL after the last. */
char *ss_lines_next(ss_lines *lines);

#endif
