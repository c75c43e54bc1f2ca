#include "analyze/behaviour/language/primitives.h"

#include "core/base/array.h"

/* The kind of constant that a function takes after its operands. */
typedef enum setting { NONE, WINDOW, RANGE, ANY_RANGE, SIZE } setting;

typedef enum form {
    NUMBERS,       /* works on numbers only */
    COMPONENTWISE, /* also works on each component of a vector */
    INPUT,
    INPUT_VECTOR,
    MAKE_VECTOR,
    COMPONENT
} form;

struct ss_primitive {
    const char *name, *usage;
    ss_op op;
    form form;
    size_t operand_count;
    setting setting;
    int which; /* the ss_input, or 0 for x and 1 for y */
};

static const ss_primitive primitives[] = {
    {"position", "", SS_OP_INPUT, INPUT_VECTOR, 0, NONE, SS_INPUT_X},
    {"facing", "", SS_OP_INPUT, INPUT_VECTOR, 0, NONE, SS_INPUT_FACING_X},
    {"goal", "", SS_OP_INPUT, INPUT_VECTOR, 0, NONE, SS_INPUT_GOAL_X},
    {"radius", "", SS_OP_INPUT, INPUT, 0, NONE, SS_INPUT_RADIUS},
    {"id", "", SS_OP_INPUT, INPUT, 0, NONE, SS_INPUT_ID},
    {"time", "", SS_OP_INPUT, INPUT, 0, NONE, SS_INPUT_TIME},
    {"age", "", SS_OP_INPUT, INPUT, 0, NONE, SS_INPUT_AGE},
    {"obstacle_distance", "", SS_OP_OBSTACLE_DISTANCE, NUMBERS, 0, NONE, 0},
    {"new_contacts", "", SS_OP_NEW_CONTACTS, NUMBERS, 0, NONE, 0},
    {"nearest", "(METRES)", SS_OP_NEAREST, NUMBERS, 0, ANY_RANGE, 0},
    {"clearance", "(METRES)", SS_OP_CLEARANCE, NUMBERS, 0, RANGE, 0},
    {"around", "(METRIC, METRES)", SS_OP_AROUND, COMPONENTWISE, 1, RANGE, 0},
    {"everyone", "(METRIC)", SS_OP_EVERYONE, COMPONENTWISE, 1, NONE, 0},
    {"vector", "(X, Y)", SS_OP_CONSTANT, MAKE_VECTOR, 2, NONE, 0},
    {"x_of", "(VECTOR)", SS_OP_CONSTANT, COMPONENT, 1, NONE, 0},
    {"y_of", "(VECTOR)", SS_OP_CONSTANT, COMPONENT, 1, NONE, 1},
    {"atan", "(X, Y)", SS_OP_ANGLE, NUMBERS, 2, NONE, 0},
    {"abs", "(NUMBER)", SS_OP_ABS, NUMBERS, 1, NONE, 0},
    {"sqrt", "(NUMBER)", SS_OP_SQRT, NUMBERS, 1, NONE, 0},
    {"floor", "(NUMBER)", SS_OP_FLOOR, NUMBERS, 1, NONE, 0},
    {"min", "(NUMBER, NUMBER)", SS_OP_MIN, NUMBERS, 2, NONE, 0},
    {"max", "(NUMBER, NUMBER)", SS_OP_MAX, NUMBERS, 2, NONE, 0},
    {"known", "(NUMBER)", SS_OP_KNOWN, NUMBERS, 1, NONE, 0},
    {"if", "(CONDITION, THEN, ELSE)", SS_OP_IF, COMPONENTWISE, 3, NONE, 0},
    {"optional", "(METRIC)", SS_OP_OPTIONAL, COMPONENTWISE, 1, NONE, 0},
    {"ago", "(METRIC, SECONDS)", SS_OP_AGO, COMPONENTWISE, 1, WINDOW, 0},
    {"sum", "(METRIC, SECONDS)", SS_OP_SUM, COMPONENTWISE, 1, WINDOW, 0},
    {"mean", "(METRIC, SECONDS)", SS_OP_MEAN, COMPONENTWISE, 1, WINDOW, 0},
    {"lowest", "(METRIC, SECONDS)", SS_OP_LOWEST, NUMBERS, 1, WINDOW, 0},
    {"highest", "(METRIC, SECONDS)", SS_OP_HIGHEST, NUMBERS, 1, WINDOW, 0},
    {"hold", "(METRIC)", SS_OP_HOLD, COMPONENTWISE, 1, NONE, 0},
    {"streak", "(CONDITION)", SS_OP_STREAK, NUMBERS, 1, NONE, 0},
    {"swings", "(METRIC, SIZE)", SS_OP_SWINGS, NUMBERS, 1, SIZE, 0},
};

const ss_primitive *ss_primitive_find(const char *name)
{
    for (size_t i = 0; i < SS_COUNT(primitives); i++)
        if (ss_same_name(primitives[i].name, name))
            return &primitives[i];
    return NULL;
}

const char *ss_primitive_name(size_t place)
{
    return place < SS_COUNT(primitives) ? primitives[place].name : NULL;
}

bool ss_value_constant(const ss_rule_program *program, ss_value value, double *number)
{
    const ss_rule_term *term = &program->terms[value.parts[0].term];
    *number = term->number;
    return value.kind == SS_VALUE_NUMBER && term->op == SS_OP_CONSTANT;
}

static ss_status read_setting(const ss_compiler *c, setting kind, ss_value value, double *number)
{
    bool fixed = ss_value_constant(c->program, value, number) && *number >= 0;
    if (kind == SIZE && !(fixed && *number > 0))
        return ss_fail(c->err, SS_EINPUT, "a swing's size is a constant above 0");
    if (kind == WINDOW && !(fixed && (*number <= SS_LONGEST_WINDOW || isinf(*number))))
        return ss_fail(c->err, SS_EINPUT, "a window is a constant from 0 to %g s, or `ever`",
                       SS_LONGEST_WINDOW);
    if ((kind == RANGE || kind == ANY_RANGE) &&
        !(fixed && (*number <= SS_LONGEST_RANGE || (kind == ANY_RANGE && isinf(*number)))))
        return ss_fail(c->err, SS_EINPUT, "a range is a constant from 0 to %g m", SS_LONGEST_RANGE);
    if (kind == WINDOW)
        *number = ss_max(1, floor(*number / c->tick + 0.5));
    return SS_OK;
}

static ss_status check_roles(const ss_compiler *c, ss_op op, ss_quantity operand)
{
    int roles = __builtin_popcount(c->program->terms[operand.term].roles);
    if (roles > 1 && op >= SS_OP_INPUT)
        return ss_fail(c->err, SS_EINPUT, "only a metric of one agent can be added up over agents");
    if (roles > 2 && ss_op_has_past(op) && op != SS_OP_AGO)
        return ss_fail(c->err, SS_EINPUT, "a window may relate two agents at most");
    return SS_OK;
}

/* If any operand is a vector, applies `op` to x and to y, using a number operand for both. */
static ss_status apply(ss_compiler *c, ss_op op, const ss_value *operands, size_t count,
                       double number, unsigned self, ss_value *out)
{
    *out = (ss_value){.kind = SS_VALUE_NUMBER};
    for (size_t i = 0; i < count; i++)
        if (operands[i].kind == SS_VALUE_VECTOR)
            out->kind = SS_VALUE_VECTOR;
    for (int part = 0; part <= (out->kind == SS_VALUE_VECTOR); part++) {
        ss_quantity parts[3] = {{0}};
        for (size_t i = 0; i < count; i++)
            parts[i] = operands[i].parts[operands[i].kind == SS_VALUE_VECTOR ? part : 0];
        SS_TRY(check_roles(c, op, parts[0]));
        out->parts[part] = ss_rule_program_apply(c->program, op, parts, number, self);
    }
    return SS_OK;
}

/* Sets a bit for each operand that is a vector. */
static ss_status find_vectors(const ss_compiler *c, const ss_value *operands, size_t count,
                              unsigned *vectors)
{
    *vectors = 0;
    for (size_t i = 0; i < count; i++) {
        if (operands[i].kind == SS_VALUE_ROLE)
            return ss_fail(c->err, SS_EINPUT,
                           "a role is no number; write a metric of it, ROLE.speed");
        *vectors |= (unsigned)(operands[i].kind == SS_VALUE_VECTOR) << i;
    }
    return SS_OK;
}

static ss_status fail_vector(const ss_compiler *c)
{
    return ss_fail(c->err, SS_EINPUT,
                   "a vector cannot be used so; length(), dot(), x_of() and y_of() give numbers");
}

static ss_value read_input(ss_compiler *c, const ss_primitive *primitive, unsigned self)
{
    ss_value value = {.kind = primitive->form == INPUT ? SS_VALUE_NUMBER : SS_VALUE_VECTOR};
    const ss_quantity none[3] = {{0}};
    for (int part = 0; part <= (value.kind == SS_VALUE_VECTOR); part++)
        value.parts[part] =
            ss_rule_program_apply(c->program, SS_OP_INPUT, none, primitive->which + part, self);
    return value;
}

ss_status ss_primitive_call(ss_compiler *c, const ss_primitive *primitive,
                            const ss_value *arguments, size_t count, unsigned self, ss_value *out)
{
    size_t operands = primitive->operand_count;
    if (count != operands + (primitive->setting != NONE))
        return ss_fail(c->err, SS_EINPUT, "write it as %s%s", primitive->name, primitive->usage);
    unsigned vectors = 0;
    SS_TRY(find_vectors(c, arguments, operands, &vectors));
    if (primitive->form == COMPONENT && !vectors)
        return ss_fail(c->err, SS_EINPUT, "expected a vector, such as velocity, but got a number");
    if (vectors && (primitive->form == NUMBERS || primitive->form == MAKE_VECTOR ||
                    (primitive->op == SS_OP_IF && (vectors & 1))))
        return fail_vector(c);
    double number = 0;
    if (primitive->setting != NONE)
        SS_TRY(read_setting(c, primitive->setting, arguments[operands], &number));
    if (primitive->form == COMPONENT)
        *out = (ss_value){SS_VALUE_NUMBER, {arguments[0].parts[primitive->which]}};
    else if (primitive->form == MAKE_VECTOR)
        *out = (ss_value){SS_VALUE_VECTOR, {arguments[0].parts[0], arguments[1].parts[0]}};
    else if (primitive->op == SS_OP_INPUT)
        *out = read_input(c, primitive, self);
    else
        return apply(c, primitive->op, arguments, operands, number, self, out);
    return SS_OK;
}

enum { LEFT = 1 << 1, RIGHT = 1 << 2, BOTH = 1 << 3 };

static const struct operator_form {
    ss_op op;
    bool swapped;
    unsigned vectors; /* which operands may be vectors */
} operators[] = {
    [SS_EXPR_NEGATE] = {SS_OP_MULTIPLY, false, LEFT},
    [SS_EXPR_NOT] = {SS_OP_NOT, false, 0},
    [SS_EXPR_OR] = {SS_OP_OR, false, 0},
    [SS_EXPR_AND] = {SS_OP_AND, false, 0},
    [SS_EXPR_LESS] = {SS_OP_LESS, false, 0},
    [SS_EXPR_AT_MOST] = {SS_OP_AT_MOST, false, 0},
    [SS_EXPR_GREATER] = {SS_OP_LESS, true, 0},
    [SS_EXPR_AT_LEAST] = {SS_OP_AT_MOST, true, 0},
    [SS_EXPR_EQUAL] = {SS_OP_EQUAL, false, 0},
    [SS_EXPR_UNEQUAL] = {SS_OP_EQUAL, false, 0},
    [SS_EXPR_ADD] = {SS_OP_ADD, false, BOTH},
    [SS_EXPR_SUBTRACT] = {SS_OP_SUBTRACT, false, BOTH},
    [SS_EXPR_MULTIPLY] = {SS_OP_MULTIPLY, false, LEFT | RIGHT},
    [SS_EXPR_DIVIDE] = {SS_OP_DIVIDE, false, LEFT},
};

ss_status ss_operator_apply(ss_compiler *c, ss_expr_kind kind, const ss_value *operands,
                            ss_value *out)
{
    const struct operator_form *operation = &operators[kind];
    ss_value pair[2] = {operands[operation->swapped], operands[!operation->swapped]};
    if (kind == SS_EXPR_NEGATE)
        pair[1] = (ss_value){SS_VALUE_NUMBER, {ss_rule_program_constant(c->program, -1)}};
    size_t count = kind == SS_EXPR_NOT ? 1 : 2;
    unsigned vectors = 0;
    SS_TRY(find_vectors(c, pair, count, &vectors));
    if (vectors && !(operation->vectors >> vectors & 1))
        return fail_vector(c);
    SS_TRY(apply(c, operation->op, pair, count, 0, 0, out));
    pair[0] = *out;
    return kind == SS_EXPR_UNEQUAL ? apply(c, SS_OP_NOT, pair, 1, 0, 0, out) : SS_OK;
}
