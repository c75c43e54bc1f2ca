/* The values of the rule language, and its operators and functions that are implemented in C. */
#ifndef SS_ANALYZE_BEHAVIOUR_LANGUAGE_PRIMITIVES_H
#define SS_ANALYZE_BEHAVIOUR_LANGUAGE_PRIMITIVES_H

#include "analyze/behaviour/language/script.h"

#define SS_LONGEST_WINDOW 3600.0 /* s */
#define SS_LONGEST_RANGE 1000.0  /* m */

typedef struct ss_compiler {
    const ss_script *script;
    ss_rule_program *program;
    double tick; /* s */
    ss_error *err;
    size_t work, depth; /* both are limited: nested definitions can grow exponentially */
} ss_compiler;

typedef enum ss_value_kind { SS_VALUE_NUMBER, SS_VALUE_VECTOR, SS_VALUE_ROLE } ss_value_kind;

typedef struct ss_value {
    ss_value_kind kind;
    ss_quantity parts[2]; /* a number uses parts[0]; a role uses parts[0].role */
} ss_value;

typedef struct ss_primitive ss_primitive;

/** NULL if there is none of that name. */
const ss_primitive *ss_primitive_find(const char *name);
/** Returns the name of the primitive with that index, or NULL past the last one. */
const char *ss_primitive_name(size_t place);

/* The errors of these two have no file and line yet. `self` is the role whose metrics are read. */
ss_status ss_primitive_call(ss_compiler *compiler, const ss_primitive *primitive,
                            const ss_value *arguments, size_t count, unsigned self, ss_value *out);
/** Applies an operator of the expression parser, such as SS_EXPR_ADD. */
ss_status ss_operator_apply(ss_compiler *compiler, ss_expr_kind kind, const ss_value *operands,
                            ss_value *out);

/** Returns whether the value is a constant number, and if so sets *number to it. */
bool ss_value_constant(const ss_rule_program *program, ss_value value, double *number);

#endif
