#include "core/base/array.h"
#include "core/text/number.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A random number of either sign, with a magnitude from 1e-9 to 1e12. */
static double any_number(unsigned short seed[3])
{
    return ldexp(erand48(seed) - 0.5, (int)(nrand48(seed) % 70) - 29);
}

Test(number, reals_are_read_as_the_c_library_reads_them)
{
    unsigned short seed[3] = {1};
    for (int i = 0; i < 30000; i++) {
        char text[80];
        snprintf(text, sizeof text, i % 3 ? "%.*f" : "%.*e", i % 19, any_number(seed));
        double value = 0;
        if (!ss_parse_real(text, &value) || value != strtod(text, NULL))
            cr_assert_fail("%s gave %.17g", text, value);
    }
}

Test(number, only_plain_decimal_numbers_are_numbers)
{
    const char *const wrong[] = {"",    " ",   "-",       ".",  "1,5",   "1.5m", "0x10",
                                 "nan", "inf", "1e99999", "1e", "1.2.3", "1 2",  "--1"};
    double value = 7;
    for (size_t i = 0; i < SS_COUNT(wrong); i++)
        cr_expect_not(ss_parse_real(wrong[i], &value), "'%s'", wrong[i]);
    cr_expect_eq(value, 7);
    cr_expect(ss_parse_real(" +.5\t", &value) && value == 0.5);
    cr_expect(ss_parse_real("5.", &value) && value == 5);
    cr_expect_str_eq(ss_scan_real("2e-1east", &value), "east");
    cr_expect_eq(value, 0.2);
}

Test(number, integers_are_read_up_to_their_limits_and_no_further)
{
    int64_t whole = 0;
    uint64_t natural = 0;
    cr_expect(ss_parse_integer("-9223372036854775808", &whole) && whole == INT64_MIN);
    cr_expect(ss_parse_unsigned("18446744073709551615", &natural) && natural == UINT64_MAX);
    cr_expect_not(ss_parse_integer("9223372036854775808", &whole));
    cr_expect_not(ss_parse_integer("1.0", &whole));
    cr_expect_not(ss_parse_unsigned("18446744073709551616", &natural));
    cr_expect_not(ss_parse_unsigned("-1", &natural));
    char text[SS_NUMBER_BYTES];
    ss_format_integer(text, INT64_MIN);
    cr_expect_str_eq(text, "-9223372036854775808");
}

Test(number, fixed_decimals_are_those_of_printf_even_at_ties)
{
    unsigned short seed[3] = {2};
    for (int i = 0; i < 30000; i++) {
        int decimals = i % 16;
        double near_tie = ((double)(nrand48(seed) % 100000) + 0.5) / pow(10, decimals);
        double value = i % 5 ? any_number(seed) : near_tie;
        char ours[SS_NUMBER_BYTES], theirs[80];
        size_t length = ss_format_fixed(ours, value, decimals);
        snprintf(theirs, sizeof theirs, "%.*f", decimals, value);
        const char *wanted = theirs + (theirs[0] == '-' && strtod(theirs, NULL) == 0);
        if (strcmp(ours, wanted) != 0 || length != strlen(wanted))
            cr_assert_fail("%s is not %s", ours, wanted);
    }
}

Test(number, exact_text_is_short_and_reads_back)
{
    char text[SS_NUMBER_BYTES];
    ss_format_exact(text, 1.33);
    cr_expect_str_eq(text, "1.33");
    ss_format_fixed(text, -INFINITY, 3);
    cr_expect_str_eq(text, "-inf");
    ss_format_fixed(text, -NAN, 3);
    cr_expect_str_eq(text, "nan");
    unsigned short seed[3] = {3};
    for (int i = 0; i < 5000; i++) {
        double value = any_number(seed);
        ss_format_exact(text, value);
        if (strtod(text, NULL) != value)
            cr_assert_fail("%s is not %.17g", text, value);
    }
}
