/* A cursor that reads names and symbols from a text and tracks the line and column. */
#ifndef SS_CORE_TEXT_EXPR_CURSOR_H
#define SS_CORE_TEXT_EXPR_CURSOR_H

#include "core/base/error.h"

/** A position in a NUL-terminated text. */
typedef struct ss_cursor {
    const char *at;
    const char *origin; /* the file's name, for messages */
    int line, column;   /* from 1 */
} ss_cursor;

/** Advances by `bytes`, which must not pass the end of the text. */
void ss_cursor_advance(ss_cursor *cursor, size_t bytes);

/** Skips spaces and comments. */
void ss_cursor_skip(ss_cursor *cursor);

/** Consumes `token`, a symbol or a whole word in any letter case, if it comes next. */
bool ss_cursor_accept(ss_cursor *cursor, const char *token);

/** Consumes the next name, points *name at it and returns its length, or 0 if there is none. */
size_t ss_cursor_name(ss_cursor *cursor, const char **name);

/** Fails with "ORIGIN:LINE:COLUMN: " and a message. */
#define ss_fail_at(cursor, err, ...)                                                               \
    (ss_error_set(err, __VA_ARGS__), ss_cursor_locate(cursor, err), SS_EINPUT)
void ss_cursor_locate(const ss_cursor *cursor, ss_error *err);

/** Fails with "expected WHAT, found ..." at the cursor. */
void ss_cursor_expected(ss_cursor *cursor, const char *what, ss_error *err);
#define ss_fail_expected(cursor, what, err) (ss_cursor_expected(cursor, what, err), SS_EINPUT)

/** Fails unless the text ends here. */
ss_status ss_cursor_finish(ss_cursor *cursor, ss_error *err);

#endif
