#include "analyze/behaviour/language/program.h"

#include "analyze/behaviour/row_kernel.h"
#include "core/base/array.h"

#include <math.h>
#include <string.h>

static uint64_t bits_of(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static bool same_term(const ss_rule_term *a, const ss_rule_term *b)
{
    return a->op == b->op && a->scope == b->scope && a->roles == b->roles &&
           bits_of(a->number) == bits_of(b->number) &&
           memcmp(a->operands, b->operands, sizeof a->operands) == 0;
}

static unsigned needs_of(const ss_rule_program *program, const ss_rule_term *term)
{
    if (term->op == SS_OP_OPTIONAL)
        return 0;
    if (term->op == SS_OP_OBSTACLE_DISTANCE)
        return SS_NEEDS_OBSTACLES;
    if (term->op == SS_OP_INPUT)
        return term->number == SS_INPUT_GOAL_X || term->number == SS_INPUT_GOAL_Y ? SS_NEEDS_GOALS
                                                                                  : 0;
    unsigned needs = 0;
    for (int i = 0; i < 3; i++)
        needs |= program->terms[term->operands[i]].needs;
    return needs;
}

static bool gives_truth(const ss_rule_program *program, const ss_rule_term *term)
{
    switch (term->op) {
    case SS_OP_CONSTANT:
        return term->number == 0 || term->number == 1;
    case SS_OP_IF:
        return program->terms[term->operands[1]].is_truth &&
               program->terms[term->operands[2]].is_truth;
    case SS_OP_OPTIONAL:
    case SS_OP_AGO:
    case SS_OP_LOWEST:
    case SS_OP_HIGHEST:
    case SS_OP_HOLD:
    case SS_OP_PICK:
        return program->terms[term->operands[0]].is_truth;
    default:
        return term->op <= SS_OP_KNOWN || term->op == SS_OP_SWINGS;
    }
}

static uint32_t intern(ss_rule_program *program, ss_rule_term term)
{
    uint64_t hash = bits_of(term.number) + term.op + 64 * (uint64_t)term.roles;
    for (int i = 0; i < 3; i++)
        hash = (hash ^ hash >> 32 ^ term.operands[i]) * 0x9e3779b97f4a7c15U;
    size_t place = (hash >> 40) % SS_COUNT(program->index);
    for (; program->index[place]; place = (place + 1) % SS_COUNT(program->index))
        if (same_term(&program->terms[program->index[place]], &term))
            return program->index[place];
    if (program->count == SS_MAX_TERMS) {
        program->full = true;
        return 0;
    }
    term.needs = needs_of(program, &term);
    term.is_truth = gives_truth(program, &term);
    program->terms[program->count] = term;
    program->index[place] = (uint16_t)program->count;
    return program->count++;
}

void ss_rule_program_begin(ss_rule_program *program)
{
    program->terms[program->count++] = (ss_rule_term){.number = NAN};
}

ss_quantity ss_rule_program_constant(ss_rule_program *program, double number)
{
    return (ss_quantity){isnan(number) ? 0 : intern(program, (ss_rule_term){.number = number}), 0};
}

static uint32_t pick(ss_rule_program *program, ss_scope scope, uint32_t term, unsigned roles)
{
    return intern(program, (ss_rule_term){SS_OP_PICK, scope, {term}, .roles = roles});
}

uint32_t ss_rule_program_for_binding(ss_rule_program *program, ss_quantity quantity)
{
    if (program->terms[quantity.term].scope != SS_SCOPE_AGENT)
        return quantity.term;
    return pick(program, SS_SCOPE_BINDING, quantity.term, 1U << quantity.role);
}

/* Copies a binding term into `scope`. `repick` gives the replacement of each SS_OP_PICK in it. */
static uint32_t rebuild(ss_rule_program *program, uint32_t root, ss_scope scope,
                        uint32_t (*repick)(ss_rule_program *, const ss_rule_term *, double),
                        double detail)
{
    bool marks[SS_MAX_TERMS] = {0};
    uint16_t made[SS_MAX_TERMS];
    marks[root] = true;
    ss_rule_program_close(program, marks);
    for (uint32_t i = 0; i <= root; i++) {
        ss_rule_term term = program->terms[i];
        made[i] = (uint16_t)i;
        if (!marks[i] || term.scope != SS_SCOPE_BINDING)
            continue;
        if (term.op == SS_OP_PICK) {
            made[i] = (uint16_t)repick(program, &term, detail);
            continue;
        }
        term.scope = scope;
        term.roles = scope == SS_SCOPE_BINDING ? term.roles : 0;
        for (int k = 0; k < 3; k++)
            term.operands[k] = made[term.operands[k]];
        made[i] = (uint16_t)intern(program, term);
    }
    return made[root];
}

static uint32_t pick_earlier(ss_rule_program *program, const ss_rule_term *picked, double ticks)
{
    uint32_t source = picked->operands[0];
    ss_rule_term earlier = {SS_OP_AGO, program->terms[source].scope, {source}, .number = ticks};
    return pick(program, SS_SCOPE_BINDING, intern(program, earlier), picked->roles);
}

static uint32_t pick_in_pair(ss_rule_program *program, const ss_rule_term *picked,
                             double first_role_bit)
{
    uint32_t source = picked->operands[0];
    if (program->terms[source].scope == SS_SCOPE_PAIR)
        return source;
    return pick(program, SS_SCOPE_PAIR, source, picked->roles == first_role_bit ? 1 : 2);
}

/* An earlier value of a binding term is computed from its agents' earlier values, so it needs no
 * history of its own. Every other window is stored for each pair of agents. */
static uint32_t past_of_binding(ss_rule_program *program, ss_op op, uint32_t operand, double number)
{
    if (op == SS_OP_AGO)
        return rebuild(program, operand, SS_SCOPE_BINDING, pick_earlier, number);
    unsigned roles = program->terms[operand].roles;
    uint32_t of_pair = rebuild(program, operand, SS_SCOPE_PAIR, pick_in_pair, roles & -roles);
    ss_rule_term window = {op, SS_SCOPE_PAIR, {of_pair}, .number = number};
    return pick(program, SS_SCOPE_BINDING, intern(program, window), roles);
}

static ss_quantity fold_constants(ss_rule_program *program, ss_op op, const ss_quantity operands[3])
{
    double rows[4][SS_LANE_STEP];
    for (int i = 0; i < 3; i++)
        for (int lane = 0; lane < SS_LANE_STEP; lane++)
            rows[i][lane] = program->terms[operands[i].term].number;
    ss_instant_baseline(op, rows[3], rows[0], rows[1], rows[2], SS_LANE_STEP);
    return ss_rule_program_constant(program, rows[3][0]);
}

ss_quantity ss_rule_program_apply(ss_rule_program *program, ss_op op, const ss_quantity operands[3],
                                  double number, unsigned self)
{
    unsigned roles = 0;
    for (int i = 0; i < 3; i++) {
        const ss_rule_term *operand = &program->terms[operands[i].term];
        roles |= operand->scope == SS_SCOPE_AGENT ? 1U << operands[i].role : operand->roles;
    }
    if (roles == 0 && ss_op_is_instant(op))
        return fold_constants(program, op, operands);
    bool of_binding = (roles & (roles - 1)) != 0;
    if (of_binding && ss_op_has_past(op))
        return (ss_quantity){past_of_binding(program, op, operands[0].term, number), 0};
    ss_rule_term term = {.op = op,
                         .scope = of_binding ? SS_SCOPE_BINDING : SS_SCOPE_AGENT,
                         .roles = of_binding ? roles : 0,
                         .number = number};
    for (int i = 0; i < 3; i++)
        term.operands[i] =
            of_binding ? ss_rule_program_for_binding(program, operands[i]) : operands[i].term;
    return (ss_quantity){intern(program, term), roles ? (unsigned)__builtin_ctz(roles) : self};
}

void ss_rule_program_close(const ss_rule_program *program, bool *marks)
{
    for (uint32_t i = program->count; i-- > 0;)
        for (int k = 0; marks[i] && k < 3; k++)
            marks[program->terms[i].operands[k]] = true;
}
