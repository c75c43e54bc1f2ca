#include "core/text/expr_eval.h"

#include "core/base/array.h"
#include "core/text/suggest.h"

#include <math.h>
#include <strings.h>

/* The names of the unary functions, then those of the binary ones. */
static const char *const functions[] = {"abs", "sqrt", "floor", "min", "max"};
static double (*const unary[])(double) = {fabs, sqrt, floor};
static double (*const binary[])(double, double) = {fmin, fmax};
enum { UNARY_COUNT = SS_COUNT(unary) };

static ss_status bind_name(ss_expr *expr, const char *kind, const char *const *names, size_t count,
                           ss_error *err)
{
    for (size_t slot = count; slot-- > 0;)
        if (strcasecmp(expr->name, names[slot]) == 0) {
            expr->slot = slot;
            return SS_OK;
        }
    return ss_fail_unknown(err, SS_EINPUT, kind, expr->name, names, count);
}

static ss_status bind_call(ss_expr *expr, ss_error *err)
{
    SS_TRY(bind_name(expr, "function", functions, SS_COUNT(functions), err));
    size_t wanted = expr->slot < UNARY_COUNT ? 1 : 2;
    if (expr->operand_count != wanted)
        return ss_fail(err, SS_EINPUT, "%s takes %s", expr->name,
                       wanted == 1 ? "one number" : "two numbers");
    return SS_OK;
}

ss_status ss_expr_bind(ss_expr *expr, const char *const *names, size_t count, const char *origin,
                       ss_error *err)
{
    if ((expr->kind == SS_EXPR_NAME && bind_name(expr, "name", names, count, err) != SS_OK) ||
        (expr->kind == SS_EXPR_CALL && bind_call(expr, err) != SS_OK)) {
        ss_expr_locate(expr, origin, err);
        return SS_EINPUT;
    }
    for (size_t i = 0; i < expr->operand_count; i++)
        SS_TRY(ss_expr_bind(expr->operands[i], names, count, origin, err));
    return SS_OK;
}

ss_status ss_expr_parse_bound(ss_cursor text, const char *const *names, size_t count, ss_expr **out,
                              ss_error *err)
{
    *out = NULL;
    SS_TRY(ss_expr_parse(&text, out, err));
    ss_status status = ss_cursor_finish(&text, err);
    if (status == SS_OK)
        status = ss_expr_bind(*out, names, count, text.origin, err);
    if (status != SS_OK) {
        ss_expr_free(*out);
        *out = NULL;
    }
    return status;
}

static double apply(const ss_expr *expr, double a, double b)
{
    switch (expr->kind) {
    case SS_EXPR_NEGATE:
        return -a;
    case SS_EXPR_NOT:
        return a == 0;
    case SS_EXPR_OR:
        return a != 0 || b != 0;
    case SS_EXPR_AND:
        return a != 0 && b != 0;
    case SS_EXPR_LESS:
        return a < b;
    case SS_EXPR_AT_MOST:
        return a <= b;
    case SS_EXPR_GREATER:
        return a > b;
    case SS_EXPR_AT_LEAST:
        return a >= b;
    case SS_EXPR_EQUAL:
        return a == b;
    case SS_EXPR_UNEQUAL:
        return a != b;
    case SS_EXPR_ADD:
        return a + b;
    case SS_EXPR_SUBTRACT:
        return a - b;
    case SS_EXPR_MULTIPLY:
        return a * b;
    case SS_EXPR_DIVIDE:
        return a / b;
    default:
        return expr->slot < UNARY_COUNT ? unary[expr->slot](a)
                                        : binary[expr->slot - UNARY_COUNT](a, b);
    }
}

double ss_expr_value(const ss_expr *expr, const double *values)
{
    if (expr->kind == SS_EXPR_NUMBER)
        return expr->number;
    if (expr->kind == SS_EXPR_NAME)
        return values[expr->slot];
    double a = ss_expr_value(expr->operands[0], values);
    double b = expr->operand_count > 1 ? ss_expr_value(expr->operands[1], values) : 0;
    if (!isnan(a) && !isnan(b))
        return apply(expr, a, b);
    if (expr->kind == SS_EXPR_AND && (a == 0 || b == 0))
        return 0;
    if (expr->kind == SS_EXPR_OR && (fabs(a) > 0 || fabs(b) > 0))
        return 1;
    return NAN;
}

bool ss_expr_is_condition(const ss_expr *expr)
{
    return expr->kind >= SS_EXPR_NOT && expr->kind <= SS_EXPR_UNEQUAL;
}
