/* The compiled form of rules: a graph of terms without duplicates. A term gives one number on each
 * tick, and NAN means that the number is unknown. */
#ifndef SS_ANALYZE_BEHAVIOUR_LANGUAGE_PROGRAM_H
#define SS_ANALYZE_BEHAVIOUR_LANGUAGE_PROGRAM_H

#include "analyze/behaviour/language/term.h"

enum { SS_MAX_TERMS = 8192, SS_MAX_ROLES = 4 };

typedef struct ss_rule_program {
    ss_rule_term terms[SS_MAX_TERMS];
    uint32_t count;
    uint16_t index[2 * SS_MAX_TERMS]; /* a hash table of terms */
    bool full;                        /* a term did not fit, and term 0 was used instead */
} ss_rule_program;

/** A term, and for a term of agent scope the role whose agent it is read for. */
typedef struct ss_quantity {
    uint32_t term;
    unsigned role;
} ss_quantity;

/** Initialises a zeroed program by adding term 0, the unknown constant. */
void ss_rule_program_begin(ss_rule_program *program);

ss_quantity ss_rule_program_constant(ss_rule_program *program, double number);

/** Applies an operation to up to three operands; unused ones are {0}. A measurement of the tick
 *  state is made for its operand's agent, or else for `self`, and its operand must not have binding
 *  scope. An operation on history may involve two roles at most, except SS_OP_AGO. */
ss_quantity ss_rule_program_apply(ss_rule_program *program, ss_op op, const ss_quantity operands[3],
                                  double number, unsigned self);

/** Converts the quantity to a term of binding scope. A constant stays a constant. */
uint32_t ss_rule_program_for_binding(ss_rule_program *program, ss_quantity quantity);

/** Also marks every term that a marked term depends on. `marks` has an entry for each term. */
void ss_rule_program_close(const ss_rule_program *program, bool *marks);

#endif
