#include "analyze/behaviour/language/compile.h"

#include "core/text/suggest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_WORK = 200000, MAX_DEPTH = 500 };

/* The statement whose text is being compiled, and what its parameters stand for. */
typedef struct frame {
    const ss_statement *statement;
    const ss_value *arguments;
    unsigned self;
    const struct frame *caller;
    const ss_expr *call; /* in the caller */
} frame;

static ss_status evaluate(ss_compiler *c, const frame *f, const ss_expr *expr, ss_value *out);

/* Prefixes the error with a file, line and column: the innermost call in the user's own text, if
 * there is one. */
static ss_status locate(const ss_compiler *c, const frame *f, const ss_expr *expr)
{
    for (; f->caller && f->statement->author != SS_BY_USER; f = f->caller)
        expr = f->call;
    ss_expr_locate(expr, f->statement->place.origin, c->err);
    return SS_EINPUT;
}

#define fail_in(c, f, expr, ...)                                                                   \
    (ss_error_set((c)->err, __VA_ARGS__), locate(c, f, expr), SS_EINPUT)

static const ss_value *find_parameter(const frame *f, const char *name)
{
    for (size_t i = 0; i < f->statement->parameter_count; i++)
        if (ss_same_name(f->statement->parameters[i].text, name))
            return &f->arguments[i];
    return NULL;
}

static ss_status fail_unknown(ss_compiler *c, const frame *f, const ss_expr *expr, const char *name,
                              bool is_role)
{
    const char **names = calloc((size_t)2 * SS_MAX_STATEMENTS, sizeof *names);
    if (!names)
        return ss_fail_memory(c->err);
    size_t count = 0;
    for (size_t i = 0; i < f->statement->parameter_count; i++)
        names[count++] = f->statement->parameters[i].text;
    for (size_t i = 0; !is_role && ss_primitive_name(i); i++)
        names[count++] = ss_primitive_name(i);
    for (size_t i = 0; !is_role && i < c->script->count; i++)
        if (c->script->items[i].kind == SS_LET)
            names[count++] = c->script->items[i].name.text;
    if (count == 0)
        ss_error_set(c->err, "'%s' is no role; roles are named as in `rule NAME(a, b)`", name);
    else
        ss_error_unknown(c->err, is_role ? "role" : "name", name, names, count);
    free(names);
    locate(c, f, expr);
    return SS_EINPUT;
}

static ss_status check_call(ss_compiler *c, const frame *callee, size_t wanted)
{
    const char *name = callee->statement->name.text;
    for (const frame *f = callee->caller; f; f = f->caller)
        if (f->statement == callee->statement)
            return fail_in(c, callee->caller, callee->call, "'%s' is defined by itself", name);
    if (callee->call->operand_count != wanted)
        return fail_in(c, callee->caller, callee->call, "'%s' takes %zu argument%s, not %zu", name,
                       wanted, wanted == 1 ? "" : "s", callee->call->operand_count);
    return SS_OK;
}

static ss_value number_value(ss_compiler *c, double number)
{
    return (ss_value){SS_VALUE_NUMBER, {ss_rule_program_constant(c->program, number)}};
}

/* The name of a rule with one step and no roles can be used as a condition. It is true once the
 * rule's condition has held for the rule's `for` time. */
static ss_status evaluate_rule(ss_compiler *c, frame callee, ss_value *out)
{
    const ss_statement *rule = callee.statement;
    bool is_plain = rule->kind == SS_RULE && rule->step_count == 1 && rule->parameter_count == 0;
    for (const ss_statement *s = c->script->items; s < rule; s++)
        is_plain &= s->kind == SS_LET || s->author != rule->author ||
                    !ss_same_name(s->name.text, rule->name.text);
    if (!is_plain)
        return fail_in(c, callee.caller, callee.call,
                       "'%s' cannot stand in a condition: it is not one step with no roles",
                       rule->name.text);
    SS_TRY(check_call(c, &callee, 0));
    ss_value holds, compared[2];
    SS_TRY(evaluate(c, &callee, rule->steps[0].condition, &holds));
    double hold = 0;
    SS_TRY(ss_compile_constant(c, rule, rule->steps[0].hold, 0, SS_LONGEST_WINDOW, &hold));
    compared[1] = number_value(c, floor(hold / c->tick + 0.5));
    if (ss_primitive_call(c, ss_primitive_find("streak"), &holds, 1, callee.self, compared) !=
            SS_OK ||
        ss_operator_apply(c, SS_EXPR_GREATER, compared, out) != SS_OK)
        return locate(c, callee.caller, callee.call);
    return SS_OK;
}

/* Removes a leading "ROLE." from *name, and sets *self to that role. */
static ss_status take_role(ss_compiler *c, const frame *f, const ss_expr *expr, const char **name,
                           unsigned *self)
{
    const char *dot = strchr(*name, '.');
    if (!dot)
        return SS_OK;
    ss_word word;
    snprintf(word.text, sizeof word.text, "%.*s", (int)(dot - *name), *name);
    const ss_value *role = find_parameter(f, word.text);
    if (!role)
        return fail_unknown(c, f, expr, word.text, true);
    if (role->kind != SS_VALUE_ROLE)
        return fail_in(c, f, expr, "expected a role, such as `a` in `rule NAME(a, b)`");
    *self = role->parts[0].role;
    *name = dot + 1;
    return SS_OK;
}

static ss_status evaluate_name(ss_compiler *c, const frame *f, const ss_expr *expr, ss_value *out)
{
    const ss_value *parameter = expr->kind == SS_EXPR_NAME ? find_parameter(f, expr->name) : NULL;
    if (parameter) {
        *out = *parameter;
        return SS_OK;
    }
    const char *name = expr->name;
    ss_value arguments[SS_MAX_LET_PARAMETERS] = {0};
    frame outer = *f, callee = {NULL, arguments, f->self, f, expr};
    SS_TRY(take_role(c, f, expr, &name, &callee.self));
    outer.self = callee.self;
    for (size_t i = 0; i < expr->operand_count && i < SS_MAX_LET_PARAMETERS; i++)
        SS_TRY(evaluate(c, &outer, expr->operands[i], &arguments[i]));
    const ss_primitive *primitive = ss_primitive_find(name);
    if (primitive)
        return ss_primitive_call(c, primitive, arguments, expr->operand_count, callee.self, out) ==
                       SS_OK
                   ? SS_OK
                   : locate(c, f, expr);
    if ((callee.statement = ss_script_find(c->script, name, true))) {
        SS_TRY(check_call(c, &callee, callee.statement->parameter_count));
        return evaluate(c, &callee, callee.statement->body, out);
    }
    if ((callee.statement = ss_script_find(c->script, name, false)))
        return evaluate_rule(c, callee, out);
    return fail_unknown(c, f, expr, name, false);
}

static ss_status evaluate_operator(ss_compiler *c, const frame *f, const ss_expr *expr,
                                   ss_value *out)
{
    ss_value operands[2] = {0};
    for (size_t i = 0; i < expr->operand_count; i++)
        SS_TRY(evaluate(c, f, expr->operands[i], &operands[i]));
    return ss_operator_apply(c, expr->kind, operands, out) == SS_OK ? SS_OK : locate(c, f, expr);
}

static ss_status evaluate(ss_compiler *c, const frame *f, const ss_expr *expr, ss_value *out)
{
    if (c->program->full)
        return fail_in(c, f, expr, "the rules are too large: they have over %d terms",
                       SS_MAX_TERMS);
    if (++c->work > MAX_WORK || ++c->depth > MAX_DEPTH)
        return fail_in(c, f, expr,
                       "the rules are too large once their names are written out; the limit is %d "
                       "terms, nested %d deep",
                       MAX_WORK, MAX_DEPTH);
    if (expr->kind == SS_EXPR_NUMBER)
        *out = number_value(c, expr->number);
    else
        SS_TRY(expr->name ? evaluate_name(c, f, expr, out) : evaluate_operator(c, f, expr, out));
    c->depth--;
    return SS_OK;
}

static ss_status evaluate_whole(ss_compiler *c, const ss_statement *statement, const ss_expr *expr,
                                ss_value *out)
{
    ss_value roles[SS_MAX_LET_PARAMETERS];
    for (unsigned role = 0; role < SS_MAX_LET_PARAMETERS; role++)
        roles[role] = (ss_value){SS_VALUE_ROLE, {{0, role % SS_MAX_ROLES}}};
    return evaluate(c, &(frame){.statement = statement, .arguments = roles}, expr, out);
}

ss_status ss_compile_number(ss_compiler *c, const ss_statement *statement, const ss_expr *expr,
                            ss_quantity *out)
{
    ss_value value = {0};
    SS_TRY(evaluate_whole(c, statement, expr, &value));
    *out = value.parts[0];
    if (value.kind != SS_VALUE_NUMBER)
        return fail_in(c, &(frame){.statement = statement}, expr, "this is a %s, not a number",
                       value.kind == SS_VALUE_ROLE ? "role" : "vector");
    return SS_OK;
}

ss_status ss_compile_condition(ss_compiler *c, const ss_statement *statement, const ss_expr *expr,
                               ss_quantity *out)
{
    SS_TRY(ss_compile_number(c, statement, expr, out));
    if (!c->program->terms[out->term].is_truth)
        return fail_in(c, &(frame){.statement = statement}, expr,
                       "this is a quantity, not a condition; compare it with something");
    return SS_OK;
}

ss_status ss_compile_constant(ss_compiler *c, const ss_statement *statement, const ss_expr *expr,
                              double least, double most, double *out)
{
    if (!expr)
        return SS_OK;
    ss_value value = {0};
    SS_TRY(evaluate_whole(c, statement, expr, &value));
    if (!ss_value_constant(c->program, value, out) || !(*out >= least && *out <= most))
        return fail_in(c, &(frame){.statement = statement}, expr,
                       "expected a constant from %g to %g", least, most);
    return SS_OK;
}

ss_status ss_compile_check(ss_compiler *c, const ss_statement *definition)
{
    const char *name = definition->name.text;
    const ss_script before = {.items = c->script->items,
                              .count = (size_t)(definition - c->script->items)};
    const ss_statement *earlier = ss_script_find(&before, name, true);
    if (ss_primitive_find(name) || (earlier && earlier->author == SS_BY_LIBRARY))
        return ss_fail_at(&definition->place, c->err, "'%s' is built in; choose another name",
                          name);
    ss_value value;
    return definition->parameter_count ? SS_OK
                                       : evaluate_whole(c, definition, definition->body, &value);
}
