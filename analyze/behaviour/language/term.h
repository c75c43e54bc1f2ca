/* One term of a compiled rule: its operation, scope and operands. */
#ifndef SS_ANALYZE_BEHAVIOUR_LANGUAGE_TERM_H
#define SS_ANALYZE_BEHAVIOUR_LANGUAGE_TERM_H

#include "core/base/error.h"

typedef enum ss_op {
    SS_OP_CONSTANT,
    /* Operations on the operands' current values. These give 1, 0 or unknown. */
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
    SS_OP_OPTIONAL, /* its operand's value, with `needs` cleared */
    /* Operations on the operand's history. `number` is the window in ticks, and may be infinite. */
    SS_OP_AGO,
    SS_OP_SUM,
    SS_OP_MEAN,
    SS_OP_LOWEST,
    SS_OP_HIGHEST,
    SS_OP_HOLD,
    SS_OP_STREAK,
    SS_OP_SWINGS, /* `number` is the least swing */
    /* Measurements of the tick state. `number` is a range in metres, or an ss_input. */
    SS_OP_INPUT,
    SS_OP_OBSTACLE_DISTANCE,
    SS_OP_NEW_CONTACTS,
    SS_OP_NEAREST,
    SS_OP_CLEARANCE,
    SS_OP_AROUND,
    SS_OP_EVERYONE,
    /* The operand's value for the agent, or the pair of agents, that fills `roles`. */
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

/** What a term has one value for. Agents and pairs have a history. A binding, which assigns agents
 *  to a rule's roles, is evaluated afresh on each tick. */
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
    unsigned roles;       /* a bit for each role; for pairs and bindings */
    double number;
    unsigned needs;
    bool is_truth;
} ss_rule_term;

static inline bool ss_op_is_instant(ss_op op)
{
    return op >= SS_OP_NOT && op <= SS_OP_OPTIONAL;
}

static inline bool ss_op_has_past(ss_op op)
{
    return op >= SS_OP_AGO && op <= SS_OP_SWINGS;
}

#endif
