/* Numbers to and from text, the same in every locale. */
#ifndef SS_CORE_TEXT_NUMBER_H
#define SS_CORE_TEXT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** Reads the decimal number that `text` begins with, such as -1, +.5 or 2e-3, correctly rounded.
 *  Returns where it ends, or NULL if there is none or it overflows. Blanks, hexadecimal, "nan" and
 *  "inf" are not numbers. */
const char *ss_scan_real(const char *text, double *value);

/* These fail unless `text` holds one number and nothing else except surrounding blanks. */
bool ss_parse_real(const char *text, double *value);
bool ss_parse_integer(const char *text, int64_t *value);
bool ss_parse_unsigned(const char *text, uint64_t *value);

/** Room for any number that the functions below write, with its NUL. They return its length, and
 *  write what is not finite as "nan", "inf" or "-inf". */
enum { SS_NUMBER_BYTES = 40 };

/** As "%.*f" with 0 to 15 decimals, but never "-0.00", and with an exponent from 1e21 up. */
size_t ss_format_fixed(char out[SS_NUMBER_BYTES], double value, int decimals);

/** As "%.*g" with 1 to 17 digits. */
size_t ss_format_significant(char out[SS_NUMBER_BYTES], double value, int digits);

/** A short text that reads back as the very same double: "1.33", not "1.3300000000000001". */
size_t ss_format_exact(char out[SS_NUMBER_BYTES], double value);

size_t ss_format_integer(char out[SS_NUMBER_BYTES], int64_t value);

#endif
