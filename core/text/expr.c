/* A precedence-climbing parser that reads the text directly, with no separate tokeniser. */
#include "core/text/expr.h"

#include "core/base/array.h"
#include "core/text/number.h"

#include <stdlib.h>
#include <string.h>

enum { OR_LEVEL, AND_LEVEL, NOT_LEVEL, COMPARE_LEVEL, SUM_LEVEL, PRODUCT_LEVEL, SIGN_LEVEL };

typedef struct operator_form {
    const char *token;
    ss_expr_kind kind;
    int level;
} operator_form;

/* A token must be listed before its prefixes: "<=" before "<". */
static const operator_form infixes[] = {
    {"or", SS_EXPR_OR, OR_LEVEL},           {"||", SS_EXPR_OR, OR_LEVEL},
    {"and", SS_EXPR_AND, AND_LEVEL},        {"&&", SS_EXPR_AND, AND_LEVEL},
    {"<=", SS_EXPR_AT_MOST, COMPARE_LEVEL}, {">=", SS_EXPR_AT_LEAST, COMPARE_LEVEL},
    {"==", SS_EXPR_EQUAL, COMPARE_LEVEL},   {"!=", SS_EXPR_UNEQUAL, COMPARE_LEVEL},
    {"<", SS_EXPR_LESS, COMPARE_LEVEL},     {">", SS_EXPR_GREATER, COMPARE_LEVEL},
    {"=", SS_EXPR_EQUAL, COMPARE_LEVEL},    {"+", SS_EXPR_ADD, SUM_LEVEL},
    {"-", SS_EXPR_SUBTRACT, SUM_LEVEL},     {"*", SS_EXPR_MULTIPLY, PRODUCT_LEVEL},
    {"/", SS_EXPR_DIVIDE, PRODUCT_LEVEL},
};

static const operator_form prefixes[] = {
    {"not", SS_EXPR_NOT, NOT_LEVEL},
    {"!", SS_EXPR_NOT, NOT_LEVEL},
    {"-", SS_EXPR_NEGATE, SIGN_LEVEL},
};

/* Each parse function stores a new node in *tree at once, so freeing the root frees every node. */
typedef struct parser {
    ss_cursor *cursor;
    int depth;
    ss_error *err;
} parser;

static ss_status parse_level(parser *p, int level, ss_expr **tree);

void ss_expr_locate(const ss_expr *expr, const char *origin, ss_error *err)
{
    ss_error_prefix(err, "%s:%d:%d", origin, expr->line, expr->column);
}

static ss_status fail_too_deep(const parser *p)
{
    return ss_fail_at(p->cursor, p->err,
                      "the expression is too long or too deeply nested; the limit is %d levels",
                      SS_EXPR_MAX_DEPTH);
}

static ss_status make_node(parser *p, ss_expr_kind kind, const ss_cursor *place, ss_expr **tree)
{
    ss_expr *node = calloc(1, sizeof *node);
    if (!node)
        return ss_fail_memory(p->err);
    *node = (ss_expr){.kind = kind, .line = place->line, .column = place->column, .height = 1};
    node->begin = place->at;
    node->end = p->cursor->at;
    *tree = node;
    return SS_OK;
}

/* Takes ownership of the operand, and frees it if it cannot be added. */
static ss_status add_operand(parser *p, ss_expr *node, ss_expr *operand)
{
    ss_expr **operands = reallocarray(node->operands, node->operand_count + 1, sizeof(ss_expr *));
    if (!operands) {
        ss_expr_free(operand);
        return ss_fail_memory(p->err);
    }
    node->operands = operands;
    operands[node->operand_count++] = operand;
    if (operand->height >= node->height)
        node->height = operand->height + 1;
    node->end = operand->end;
    return node->height > SS_EXPR_MAX_DEPTH ? fail_too_deep(p) : SS_OK;
}

static ss_status parse_operand(parser *p, int level, ss_expr *node)
{
    ss_expr *operand = NULL;
    ss_status status = parse_level(p, level, &operand);
    if (status == SS_OK)
        return add_operand(p, node, operand);
    ss_expr_free(operand);
    return status;
}

static ss_status close_bracket(parser *p, const char *expected, ss_expr *node)
{
    if (!ss_cursor_accept(p->cursor, ")"))
        return ss_fail_expected(p->cursor, expected, p->err);
    node->end = p->cursor->at;
    return SS_OK;
}

static ss_status parse_name_or_call(parser *p, ss_expr **tree)
{
    ss_cursor place = *p->cursor, probe = place;
    bool keyword = ss_cursor_accept(&probe, "and") || ss_cursor_accept(&probe, "or");
    const char *name = NULL;
    size_t length = keyword ? 0 : ss_cursor_name(p->cursor, &name);
    if (length == 0)
        return ss_fail_expected(p->cursor, "a number, a name or '('", p->err);
    SS_TRY(make_node(p, SS_EXPR_NAME, &place, tree));
    ss_expr *node = *tree;
    node->name = strndup(name, length);
    if (!node->name)
        return ss_fail_memory(p->err);
    if (!ss_cursor_accept(p->cursor, "("))
        return SS_OK;
    node->kind = SS_EXPR_CALL;
    probe = *p->cursor;
    if (!ss_cursor_accept(&probe, ")"))
        do
            SS_TRY(parse_operand(p, OR_LEVEL, node));
        while (ss_cursor_accept(p->cursor, ","));
    return close_bracket(p, "',' or ')'", node);
}

static const operator_form *accept_operator(ss_cursor *cursor, const operator_form *forms,
                                            size_t count, int level)
{
    for (size_t i = 0; i < count; i++)
        if (forms[i].level >= level && ss_cursor_accept(cursor, forms[i].token))
            return &forms[i];
    return NULL;
}

static ss_status parse_term(parser *p, ss_expr **tree)
{
    ss_cursor_skip(p->cursor);
    ss_cursor place = *p->cursor;
    const operator_form *prefix = accept_operator(p->cursor, prefixes, SS_COUNT(prefixes), 0);
    if (prefix) {
        SS_TRY(make_node(p, prefix->kind, &place, tree));
        return parse_operand(p, prefix->level, *tree);
    }
    if (ss_cursor_accept(p->cursor, "(")) {
        SS_TRY(parse_level(p, OR_LEVEL, tree));
        (*tree)->begin = place.at;
        return close_bracket(p, "')'", *tree);
    }
    double number = 0;
    const char *end = ss_scan_real(place.at, &number);
    if (!end)
        return parse_name_or_call(p, tree);
    ss_cursor_advance(p->cursor, (size_t)(end - place.at));
    SS_TRY(make_node(p, SS_EXPR_NUMBER, &place, tree));
    (*tree)->number = number;
    return SS_OK;
}

/* Parses an expression whose operators have precedence `level` or higher. */
static ss_status parse_level(parser *p, int level, ss_expr **tree)
{
    if (++p->depth > SS_EXPR_MAX_DEPTH)
        return fail_too_deep(p);
    SS_TRY(parse_term(p, tree));
    for (bool compared = false;;) {
        ss_cursor_skip(p->cursor);
        ss_cursor place = *p->cursor;
        const operator_form *infix = accept_operator(p->cursor, infixes, SS_COUNT(infixes), level);
        if (!infix)
            break;
        if (compared && infix->level == COMPARE_LEVEL)
            return ss_fail_at(&place, p->err, "comparisons do not chain; write 'a < b and b < c'");
        compared = infix->level == COMPARE_LEVEL;
        ss_expr *left = *tree;
        SS_TRY(make_node(p, infix->kind, &place, tree));
        (*tree)->begin = left->begin;
        SS_TRY(add_operand(p, *tree, left));
        SS_TRY(parse_operand(p, infix->level + 1, *tree));
    }
    p->depth--;
    return SS_OK;
}

ss_status ss_expr_parse(ss_cursor *cursor, ss_expr **out, ss_error *err)
{
    parser p = {cursor, 0, err};
    *out = NULL;
    ss_status status = parse_level(&p, OR_LEVEL, out);
    if (status != SS_OK) {
        ss_expr_free(*out);
        *out = NULL;
    }
    return status;
}

void ss_expr_free(ss_expr *expr)
{
    if (!expr)
        return;
    for (size_t i = 0; i < expr->operand_count; i++)
        ss_expr_free(expr->operands[i]);
    free(expr->operands);
    free(expr->name);
    free(expr);
}
