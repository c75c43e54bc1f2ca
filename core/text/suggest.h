/* "Did you mean ...?" for mistyped names. */
#ifndef SS_CORE_TEXT_SUGGEST_H
#define SS_CORE_TEXT_SUGGEST_H

#include "core/base/error.h"

/** Writes "unknown KIND 'typed'; did you mean 'name'?", or lists the names if none is close. */
void ss_error_unknown(ss_error *err, const char *kind, const char *typed, const char *const *names,
                      size_t count);

#define ss_fail_unknown(err, status, ...) (ss_error_unknown(err, __VA_ARGS__), (ss_status)(status))

#endif
