/* Compiling the expressions of rule files into terms, which resolves names, roles and vectors. */
#ifndef SS_ANALYZE_BEHAVIOUR_LANGUAGE_COMPILE_H
#define SS_ANALYZE_BEHAVIOUR_LANGUAGE_COMPILE_H

#include "analyze/behaviour/language/primitives.h"

/* Each function compiles one expression of a statement. Errors give its line and column. */

ss_status ss_compile_number(ss_compiler *compiler, const ss_statement *statement,
                            const ss_expr *expr, ss_quantity *out);
ss_status ss_compile_condition(ss_compiler *compiler, const ss_statement *statement,
                               const ss_expr *expr, ss_quantity *out);

/** Evaluates a constant from `least` to `most`. If `expr` is NULL, *out is left unchanged. */
ss_status ss_compile_constant(ss_compiler *compiler, const ss_statement *statement,
                              const ss_expr *expr, double least, double most, double *out);

/** Refuses a definition of a built-in name. Compiles one without parameters, to find its errors. */
ss_status ss_compile_check(ss_compiler *compiler, const ss_statement *definition);

#endif
