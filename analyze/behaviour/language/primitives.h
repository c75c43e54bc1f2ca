/* The values of the rule language, and the functions that are not written in it. */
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
    size_t work, depth; /* both are bounded, as definitions can multiply each other */
} ss_compiler;

typedef enum ss_value_kind { SS_VALUE_NUMBER, SS_VALUE_VECTOR, SS_VALUE_ROLE } ss_value_kind;

typedef struct ss_value {
    ss_value_kind kind;
    ss_quantity parts[2]; /* a number is the first; a role is the first's role */
} ss_value;

typedef struct ss_primitive ss_primitive;

/** NULL if there is none of that name. */
const ss_primitive *ss_primitive_find(const char *name);
/** NULL past the last. */
const char *ss_primitive_name(size_t place);

/* These fail with a message that has no place yet. `self` is the role that a metric is of. */
ss_status ss_primitive_call(ss_compiler *compiler, const ss_primitive *primitive,
                            const ss_value *arguments, size_t count, unsigned self, ss_value *out);
/** For an operator of the expression parser. */
ss_status ss_operator_apply(ss_compiler *compiler, ss_expr_kind kind, const ss_value *operands,
                            ss_value *out);

/** Whether the value is a number that never changes. */
bool ss_value_constant(const ss_rule_program *program, ss_value value, double *number);

#endif
