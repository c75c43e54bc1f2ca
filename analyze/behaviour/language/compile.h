/* Turning expressions into terms: names, roles, vectors and the built-in functions. */
#ifndef SS_ANALYZE_BEHAVIOUR_LANGUAGE_COMPILE_H
#define SS_ANALYZE_BEHAVIOUR_LANGUAGE_COMPILE_H

#include "analyze/behaviour/language/primitives.h"

/* Each compiles an expression of a statement, and errors name its line and column. */

ss_status ss_compile_number(ss_compiler *compiler, const ss_statement *statement,
                            const ss_expr *expr, ss_quantity *out);
ss_status ss_compile_condition(ss_compiler *compiler, const ss_statement *statement,
                               const ss_expr *expr, ss_quantity *out);

/** One that never changes, from `least` to `most`. If `expr` is NULL, *out stays as it is. */
ss_status ss_compile_constant(ss_compiler *compiler, const ss_statement *statement,
                              const ss_expr *expr, double least, double most, double *out);

/** Refuses a definition of a built-in name, and tries one that has no parameters. */
ss_status ss_compile_check(ss_compiler *compiler, const ss_statement *definition);

#endif
