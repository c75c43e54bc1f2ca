#include "core/text/number.h"

#include "core/base/plain_locale.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A double holds these powers, and any whole number of this many digits, exactly. */
enum { EXACT_DIGITS = 15, EXACT_POWER = 22 };
static const double powers_of_ten[EXACT_POWER + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t\r\n");
}

static const char *skip_sign(const char *text)
{
    return text + (*text == '-' || *text == '+');
}

/* Appends digits to `number`, which wraps around if there are too many. */
static const char *scan_digits(const char *at, uint64_t *number)
{
    for (; is_digit(*at); at++)
        *number = *number * 10 + (uint64_t)(*at - '0');
    return at;
}

const char *ss_scan_real(const char *text, double *value)
{
    uint64_t mantissa = 0;
    const char *first = skip_sign(text), *end = scan_digits(first, &mantissa);
    ptrdiff_t digits = end - first, decimals = 0;
    if (*end == '.') {
        const char *fraction = end + 1;
        end = scan_digits(fraction, &mantissa);
        decimals = end - fraction;
        digits += decimals;
    }
    if (digits == 0)
        return NULL;
    bool has_exponent = (*end == 'e' || *end == 'E') && is_digit(*skip_sign(end + 1));
    if (!has_exponent && digits <= EXACT_DIGITS) {
        /* Both operands are exact, so the one division rounds correctly (Clinger 1990). */
        double size = (double)mantissa / powers_of_ten[decimals];
        *value = *text == '-' ? -size : size;
        return end;
    }
    char *stop = NULL;
    double read = strtod_l(text, &stop, ss_plain_locale());
    if (!isfinite(read))
        return NULL;
    *value = read;
    return stop;
}

bool ss_parse_real(const char *text, double *value)
{
    double read = 0;
    const char *end = ss_scan_real(skip_blanks(text), &read);
    if (!end || *skip_blanks(end))
        return false;
    *value = read;
    return true;
}

static bool parse_magnitude(const char *at, uint64_t most, uint64_t *value)
{
    if (!is_digit(*at))
        return false;
    uint64_t number = 0;
    for (; is_digit(*at); at++) {
        uint64_t digit = (uint64_t)(*at - '0');
        if (number > (most - digit) / 10)
            return false;
        number = number * 10 + digit;
    }
    if (*skip_blanks(at))
        return false;
    *value = number;
    return true;
}

bool ss_parse_integer(const char *text, int64_t *value)
{
    text = skip_blanks(text);
    bool negative = *text == '-';
    uint64_t size = 0;
    if (!parse_magnitude(skip_sign(text), (uint64_t)INT64_MAX + negative, &size))
        return false;
    *value = (int64_t)(negative ? 0 - size : size);
    return true;
}

bool ss_parse_unsigned(const char *text, uint64_t *value)
{
    text = skip_blanks(text);
    return parse_magnitude(text + (*text == '+'), UINT64_MAX, value);
}

/* Writes units / 10^decimals. */
static size_t write_units(char *out, bool negative, uint64_t units, int decimals)
{
    char backwards[SS_NUMBER_BYTES];
    size_t count = 0, length = 0;
    for (int place = 0; units || place <= decimals; place++, units /= 10) {
        if (place == decimals && decimals > 0)
            backwards[count++] = '.';
        backwards[count++] = (char)('0' + units % 10);
    }
    if (negative)
        out[length++] = '-';
    while (count)
        out[length++] = backwards[--count];
    out[length] = '\0';
    return length;
}

static size_t print_in_c_locale(char *out, double value, int precision, bool fixed)
{
    if (isnan(value))
        value = fabs(value); /* or it may print as -nan */
    locale_t before = uselocale(ss_plain_locale());
    int length = snprintf(out, SS_NUMBER_BYTES, fixed ? "%.*f" : "%.*g", precision, value);
    uselocale(before);
    return (size_t)length;
}

size_t ss_format_fixed(char out[SS_NUMBER_BYTES], double value, int decimals)
{
    if (!(fabs(value) < 1e21))
        return ss_format_exact(out, value);
    double scaled = fabs(value) * powers_of_ten[decimals];
    if (scaled < powers_of_ten[EXACT_DIGITS]) {
        uint64_t units = (uint64_t)scaled;
        double rest = scaled - (double)units;
        /* Rounding can move the product onto a half, but never past one. */
        if (rest != 0.5) {
            units += rest > 0.5;
            return write_units(out, value < 0 && units, units, decimals);
        }
    }
    size_t length = print_in_c_locale(out, value, decimals, true);
    return strspn(out, "-0.") == length ? write_units(out, false, 0, decimals) : length;
}

size_t ss_format_significant(char out[SS_NUMBER_BYTES], double value, int digits)
{
    return print_in_c_locale(out, value, digits, false);
}

size_t ss_format_exact(char out[SS_NUMBER_BYTES], double value)
{
    for (int digits = EXACT_DIGITS;; digits++) {
        size_t length = ss_format_significant(out, value, digits);
        double back = 0;
        if (digits == 17 || (ss_scan_real(out, &back) && back == value))
            return length;
    }
}

size_t ss_format_integer(char out[SS_NUMBER_BYTES], int64_t value)
{
    return write_units(out, value < 0, value < 0 ? 0 - (uint64_t)value : (uint64_t)value, 0);
}
