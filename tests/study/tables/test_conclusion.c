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

/* Gives an algorithm of s.h5 one quality in every scenario, and that many colliding runs. */
static const char *analyze_with(const char *algorithm, double quality, int colliding)
{
    ss_test_python(ss_test_format("with h5py.File('s.h5', 'r+') as f:\n"
                                  "    r = f['single-agent/results/%s']\n"
                                  "    r['quality'][:], r['arrived'][:] = %g, 1\n"
                                  "    r['clean'][:] = np.arange(100) >= %d",
                                  algorithm, quality, colliding));
    return ss_test_run_ok("steerspace analyze s.h5");
}

Test(conclusion, quality_that_collisions_could_explain_is_no_lead)
{
    ss_test_run_ok("steerspace run -o s.h5 -n 100 -c single-agent -a orca,ppr,reactive");
    analyze_with("reactive", 0.5, 0);
    analyze_with("orca", 0.8, 0);
    SS_EXPECT_CONTAINS(analyze_with("ppr", 0.9, 5), "\nppr leads in quality, with 0.900.");
    const char *text = analyze_with("ppr", 0.9, 15);
    SS_EXPECT_CONTAINS(text, "\nppr has the highest quality (0.900), but fewer clean runs than");
    cr_expect_not(ss_test_contains(text, "leads in quality"));
    text = analyze_with("ppr", 0.99, 100);
    SS_EXPECT_CONTAINS(text, "\norca leads in quality among those that are mostly clean, with 0.8");
    SS_EXPECT_CONTAINS(text, "\nppr collides in 100.0% of its runs.");
    analyze_with("reactive", 0.5, 100);
    text = analyze_with("orca", 0.8, 100);
    SS_EXPECT_CONTAINS(text, "No algorithm has a clean run.");
    cr_expect_not(ss_test_contains(text, "leads"));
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
