/* The parser for expressions in constraints, category specs and behaviour rules.
 *
 * Precedence, lowest first: or; and; not; < <= > >= == !=; + -; * /; unary minus. Operands are
 * numbers, names (letters, digits, '_' and inner dots), calls and brackets. */
#ifndef SS_CORE_TEXT_EXPR_H
#define SS_CORE_TEXT_EXPR_H

#include "core/text/expr_cursor.h"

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

/** A node of a syntax tree, at most SS_EXPR_MAX_DEPTH deep. It owns its name and operands. */
typedef struct ss_expr {
    ss_expr_kind kind;
    int line, column; /* of the operator, or of the name or number */
    double number;    /* numbers only */
    char *name;       /* names and calls only */
    struct ss_expr **operands;
    size_t operand_count;
    int height;              /* 1 for a leaf */
    const char *begin, *end; /* its source text; valid while the parsed text is */
    size_t slot;             /* the index that binding gives to the name */
} ss_expr;

/** Parses the longest expression at the cursor, and leaves the cursor on what follows it, so that
 *  a larger language can go on from there. Spaces, line ends and '#' comments are skipped.
 *  Errors are SS_EINPUT and read "ORIGIN:LINE:COLUMN: cause". */
ss_status ss_expr_parse(ss_cursor *cursor, ss_expr **out, ss_error *err);
void ss_expr_free(ss_expr *expr); /* accepts NULL */

/** Puts the node's "ORIGIN:LINE:COLUMN: " before the message in err. */
void ss_expr_locate(const ss_expr *expr, const char *origin, ss_error *err);

#endif
