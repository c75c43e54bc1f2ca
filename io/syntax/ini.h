/* Parses INI text with inih, adding line numbers and allowing values of any length. */
#ifndef SS_IO_SYNTAX_INI_H
#define SS_IO_SYNTAX_INI_H

#include "core/text/expr.h"

/** Called for each "key = value" line, and for each "[section]" line with `key` NULL and the
 *  section's name as `value`. The value has no comment and no blanks or quotes around it. Both are
 *  valid only during the call. An error from the listener is returned unchanged. */
typedef ss_status (*ss_ini_listener)(void *context, const char *key, ss_cursor value,
                                     ss_error *err);

/** Stops at the first error. Indentation is ignored. the first error. Indentation means nothing. A
 *  comment starts with '#' or ';', at the start of a line or after a blank. */
ss_status ss_ini_parse(const char *text, const char *origin, ss_ini_listener listener,
                       void *context, ss_error *err);

#endif
