/* Expressions, for constraints, category specs and behaviour rules.
 *
 * From the loosest to the tightest: or; and; not; < <= > >= == !=; + -; * /; unary minus.
 * Operands are numbers, names (letters, digits, '_' and inner dots), calls and brackets. */
#ifndef SS_CORE_TEXT_EXPR_H
#define SS_CORE_TEXT_EXPR_H

#include "core/base/error.h"

enum { SS_EXPR_MAX_DEPTH = 200 };

typedef enum ss_expr_kind {
    SS_EXPR_NUMBER,
    SS_EXPR_NAME,
    SS_EXPR_CALL,
    SS_EXPR_NEGATE,
    SS_EXPR_NOT,
    SS_EXPR_OR,
    SS_EXPR_AND,
    SS_EXPR_LESS,
    SS_EXPR_AT_MOST,
    SS_EXPR_GREATER,
    SS_EXPR_AT_LEAST,
    SS_EXPR_EQUAL,
    SS_EXPR_UNEQUAL,
    SS_EXPR_ADD,
    SS_EXPR_SUBTRACT,
    SS_EXPR_MULTIPLY,
    SS_EXPR_DIVIDE
} ss_expr_kind;

/** A place in a text that ends with a NUL. */
typedef struct ss_cursor {
    const char *at;
    const char *origin; /* the file's name, for messages */
    int line, column;   /* from 1 */
} ss_cursor;

/** A node of a syntax tree, at most SS_EXPR_MAX_DEPTH deep. It owns its name and operands. */
typedef struct ss_expr {
    ss_expr_kind kind;
    int line, column; /* of the operator, or of the name or number */
    double number;    /* numbers only */
    char *name;       /* names and calls only */
    struct ss_expr **operands;
    size_t operand_count;
    int height;              /* 1 for a leaf */
    const char *begin, *end; /* its source, for as long as the parsed text lives */
    size_t slot;             /* for whoever binds the names */
} ss_expr;

/** Parses the longest expression at the cursor, and leaves the cursor on what follows it, so that
 *  a larger language can go on from there. Spaces, line ends and '#' comments are skipped.
 *  Errors are SS_EINPUT and read "ORIGIN:LINE:COLUMN: cause". */
ss_status ss_expr_parse(ss_cursor *cursor, ss_expr **out, ss_error *err);
void ss_expr_free(ss_expr *expr); /* accepts NULL */

/** Steps over bytes that are known to be there. */
void ss_cursor_advance(ss_cursor *cursor, size_t bytes);

/** Skips spaces and comments. */
void ss_cursor_skip(ss_cursor *cursor);

/** Steps over `token`, a symbol or a whole word in any letter case, if it comes next. */
bool ss_cursor_accept(ss_cursor *cursor, const char *token);

/** Steps over the next name and returns its length, 0 if none comes next. It starts at *name. */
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

/** Puts the node's "ORIGIN:LINE:COLUMN: " before the message in err. */
void ss_expr_locate(const ss_expr *expr, const char *origin, ss_error *err);

#endif
