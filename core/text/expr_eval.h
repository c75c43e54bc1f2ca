/* Evaluating an expression over a table of named numbers. */
#ifndef SS_CORE_TEXT_EXPR_EVAL_H
#define SS_CORE_TEXT_EXPR_EVAL_H

#include "core/text/expr.h"

/** Sets each name's slot to its index in `names`, ignoring case; the last of equal names is used.
 *  The functions are abs, sqrt, floor, min and max. An unknown name fails with a suggestion. */
ss_status ss_expr_bind(ss_expr *expr, const char *const *names, size_t count, const char *origin,
                       ss_error *err);

/** Parses all of the text as one expression and binds it. On failure *out is NULL. */
ss_status ss_expr_parse_bound(ss_cursor text, const char *const *names, size_t count, ss_expr **out,
                              ss_error *err);

/** Evaluates a bound expression. True is 1, false is 0 and NAN is unknown. An unknown operand gives
 *  NAN, except that "false and unknown" is false and "true or unknown" is true. */
double ss_expr_value(const ss_expr *expr, const double *values);

/** Whether the outermost operator is logical or a comparison. */
bool ss_expr_is_condition(const ss_expr *expr);

#endif
