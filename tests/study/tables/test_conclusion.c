#include "tests/support/study_support.h"

#include <string.h>

static void expect_one_screen(const char *text)
{
    size_t lines = 0;
    for (const char *line = text; *line; line += strcspn(line, "\n") + 1, lines++)
        cr_expect_leq(strcspn(line, "\n"), 100, "%s", line);
    cr_expect_leq(lines, 39, "%s", text); /* one more line says that the study is ready */
}

Test(conclusion, names_a_leader_only_beyond_the_intervals)
{
    const char *text = ss_test_run_ok("steerspace run -o 'a b.h5' -n 30 -a ghost,orca --panel orca "
                                      "-c single-agent,group-confusion");
    expect_one_screen(text);
    SS_EXPECT_CONTAINS(text, "orca leads in clean runs");
    SS_EXPECT_CONTAINS(text, "The hardest category is group-confusion,");
    SS_EXPECT_CONTAINS(text, "steerspace report 'a b.h5' -o paper\n");
    cr_expect_str_eq(ss_test_run_ok("steerspace analyze 'a b.h5' --panel orca"), text);
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace analyze 'a b.h5' --panel orca -c single-agent"),
                       "No algorithm clearly leads in clean runs");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace analyze 'a b.h5' --table summary"), "CHALLENGE");
}

Test(conclusion, many_long_names_fit_one_screen)
{
    const char *text = ss_test_run_ok(
        "steerspace run -o s.h5 -n 2 -c single-agent,oncoming-groups --panel ghost -a ghost "
        "$(seq -f '-a orca:horizon=%%g.123456789012345' 30)");
    expect_one_screen(text);
    SS_EXPECT_CONTAINS(text, "the first 20 of 31");
}

Test(conclusion, rank_shows_its_key_next_to_the_name)
{
    ss_test_write("a.json", "{\"agents\": [{\"start\": [0, 0], \"goal\": [1, 0]}]}");
    static const char *const keys[] = {"complexity", "f_open", "predicted"};
    for (size_t i = 0; i < 3; i++)
        cr_expect_str_eq(
            ss_test_run_ok("steerspace rank a.json --by %s | awk 'NR == 1 {print $2}'", keys[i]),
            ss_test_format("%s\n", keys[i]));
}
