/* Evaluating an expression over a table of named numbers. */
#ifndef SS_CORE_TEXT_EXPR_EVAL_H
#define SS_CORE_TEXT_EXPR_EVAL_H

#include "core/text/expr.h"

/** Sets each name's slot to its place in `names`, in any letter case; of two equal names the later
 *  counts. Calls may be to abs, sqrt, floor, min and max. Unknown names get a suggestion. */
ss_status ss_expr_bind(ss_expr *expr, const char *const *names, size_t count, const char *origin,
                       ss_error *err);

/** The value of a bound expression. True is 1, false is 0, and NAN is "not known": it spreads,
 *  except that "false and unknown" is false and "true or unknown" is true. */
double ss_expr_value(const ss_expr *expr, const double *values);

/** Whether the expression is true or false by its form, and not a plain quantity. */
bool ss_expr_is_condition(const ss_expr *expr);

#endif
