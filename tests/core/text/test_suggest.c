#include "core/base/array.h"
#include "core/text/suggest.h"

#include <criterion/criterion.h>

static const char *const names[] = {"orca", "ppr", "egocentric"};

static ss_error message_for(const char *typed)
{
    ss_error err;
    ss_error_unknown(&err, "algorithm", typed, names, SS_COUNT(names));
    return err;
}

Test(suggest, offers_the_close_name)
{
    ss_error swapped = message_for("ocra"), shortened = message_for("ego");
    cr_expect_str_eq(swapped.message, "unknown algorithm 'ocra'; did you mean 'orca'?");
    cr_expect_str_eq(shortened.message, "unknown algorithm 'ego'; did you mean 'egocentric'?");
}

Test(suggest, lists_the_names_when_none_is_close)
{
    ss_error err = message_for("boids");
    cr_expect_str_eq(err.message, "unknown algorithm 'boids'; choose from orca, ppr, egocentric");
}
