/* What rules are compiled to: a graph of terms, each a number for each tick, in which no term
 * stands twice. NAN is "not known". */
#ifndef SS_ANALYZE_BEHAVIOUR_LANGUAGE_PROGRAM_H
#define SS_ANALYZE_BEHAVIOUR_LANGUAGE_PROGRAM_H

#include "core/base/error.h"

enum { SS_MAX_TERMS = 8192, SS_MAX_ROLES = 4 };

typedef enum ss_op {
    SS_OP_CONSTANT,
    /* Of the operands' present values. These give a truth: 1, 0 or not known. */
    SS_OP_NOT,
    SS_OP_OR,
    SS_OP_AND,
    SS_OP_LESS,
    SS_OP_AT_MOST,
    SS_OP_EQUAL,
    SS_OP_KNOWN,
    /* These give a number. */
    SS_OP_ADD,
    SS_OP_SUBTRACT,
    SS_OP_MULTIPLY,
    SS_OP_DIVIDE,
    SS_OP_MIN,
    SS_OP_MAX,
    SS_OP_ABS,
    SS_OP_SQRT,
    SS_OP_FLOOR,
    SS_OP_ANGLE, /* degrees, of the vector (first, second) */
    SS_OP_IF,
    SS_OP_OPTIONAL, /* its operand, without what that needs */
    /* Of the operand's past. `number` is the window in ticks, which may be infinite. */
    SS_OP_AGO,
    SS_OP_SUM,
    SS_OP_MEAN,
    SS_OP_LOWEST,
    SS_OP_HIGHEST,
    SS_OP_HOLD,
    SS_OP_STREAK,
    SS_OP_SWINGS, /* `number` is the least swing */
    /* Of the world. `number` is a range in metres, or which ss_input. */
    SS_OP_INPUT,
    SS_OP_OBSTACLE_DISTANCE,
    SS_OP_NEW_CONTACTS,
    SS_OP_NEAREST,
    SS_OP_CLEARANCE,
    SS_OP_AROUND,
    SS_OP_EVERYONE,
    /* The operand's value for the one or two of `roles`. */
    SS_OP_PICK
} ss_op;

typedef enum ss_input {
    SS_INPUT_X,
    SS_INPUT_Y,
    SS_INPUT_FACING_X,
    SS_INPUT_FACING_Y,
    SS_INPUT_GOAL_X,
    SS_INPUT_GOAL_Y,
    SS_INPUT_RADIUS,
    SS_INPUT_ID,
    SS_INPUT_TIME,
    SS_INPUT_AGE
} ss_input;

/** What a term has a value for. Agents and pairs keep a past; a cast, which is a choice of agents
 *  for a rule's roles, is put together anew on each tick. */
typedef enum ss_scope {
    SS_SCOPE_CONSTANT,
    SS_SCOPE_AGENT,
    SS_SCOPE_PAIR,
    SS_SCOPE_BINDING
} ss_scope;

enum { SS_NEEDS_GOALS = 1, SS_NEEDS_OBSTACLES = 2 };

typedef struct ss_rule_term {
    ss_op op;
    ss_scope scope;
    uint32_t operands[3]; /* earlier terms; 0, the unknown constant, where there is none */
    unsigned roles;       /* bits; for pairs and casts */
    double number;
    unsigned needs;
    bool is_truth;
} ss_rule_term;

typedef struct ss_rule_program {
    ss_rule_term terms[SS_MAX_TERMS];
    uint32_t count;
    uint16_t index[2 * SS_MAX_TERMS]; /* a hash table of terms */
    bool full;                        /* a term did not fit, and term 0 stood in for it */
} ss_rule_program;

/** A term as a rule sees it: one that is an agent's also says whose. */
typedef struct ss_quantity {
    uint32_t term;
    unsigned role;
} ss_quantity;

static inline bool ss_op_is_instant(ss_op op)
{
    return op >= SS_OP_NOT && op <= SS_OP_OPTIONAL;
}

static inline bool ss_op_has_past(ss_op op)
{
    return op >= SS_OP_AGO && op <= SS_OP_SWINGS;
}

/** For a program that is all zeros. */
void ss_rule_program_begin(ss_rule_program *program);

ss_quantity ss_rule_program_constant(ss_rule_program *program, double number);

/** Applies an operation to up to three operands, of which the unused are {0}. What is asked of the
 *  world is asked for the agent of its operand, or else of `self`; its operand must not be a
 *  cast's. An operation on the past may concern two roles at most, unless it is SS_OP_AGO. */
ss_quantity ss_rule_program_apply(ss_rule_program *program, ss_op op, const ss_quantity operands[3],
                                  double number, unsigned self);

/** The quantity as a term of casts, or a constant. */
uint32_t ss_rule_program_for_binding(ss_rule_program *program, ss_quantity quantity);

/** Adds to the marked terms all that they are made of. `marks` has one for each term. */
void ss_rule_program_close(const ss_rule_program *program, bool *marks);

#endif
