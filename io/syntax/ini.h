/* INI text, through inih, with line numbers and with no limit on the length of a value. */
#ifndef SS_IO_SYNTAX_INI_H
#define SS_IO_SYNTAX_INI_H

#include "core/text/expr.h"

/** Hears of a "[section]" line, with `key` NULL and the text between the brackets as `value`, and
 *  of each "key = value" line. The value has no comment, and no blanks or quotes around it; both
 * last only for the call. The listener's messages are passed on as they are. */
typedef ss_status (*ss_ini_listener)(void *context, const char *key, ss_cursor value,
                                     ss_error *err);

/** Stops at the first error. Indentation means nothing. A comment starts with '#' or ';', at the
 *  start of a line or after a blank. */
ss_status ss_ini_parse(const char *text, const char *origin, ss_ini_listener listener,
                       void *context, ss_error *err);

#endif
