#include "analyze/sets/diverse.h"
#include "tests/support/study_support.h"

Test(diverse, takes_the_typical_rows_and_then_the_farthest)
{
    double values[] = {0, 1, 2, 5, 20, 21, 23};
    uint8_t labels[] = {0, 0, 0, 0, 1, 1, 1};
    const ss_clustered rows = {values, labels, 7, 1, {{{.typical = 2}, {.typical = 5}}, 2}};
    /* Row 5 is not allowed, so its nearest neighbour is picked for its family. */
    const bool allowed[] = {true, true, true, true, true, false, true};
    const size_t expected[] = {2, 4, 3, 6, 0, 1};
    size_t picks[7], count = 0, families = 0;
    SS_ASSERT_OK(ss_pick_diverse(&rows, allowed, 7, picks, &count, &families, &err));
    cr_assert(count == 6 && families == 2);
    cr_expect_arr_eq(picks, expected, sizeof expected);
}

Test(diverse, an_extract_has_each_family_of_each_category)
{
    ss_test_run_ok("steerspace run -o s.h5 -c narrow-passages,narrow-crossings -n 300 -a orca");
    const char *families = ss_test_run_ok("steerspace analyze s.h5 --table families --csv");
    size_t count = ss_test_csv_rows(families);
    ss_test_run_ok("steerspace extract s.h5 -o few.h5 --diverse %zu", count + 3);
    const char *taken = ss_test_run_ok("steerspace rank few.h5 --csv");
    cr_expect(count >= 4 && ss_test_csv_rows(taken) == count + 3);
    for (size_t i = 0; i < count; i++)
        ss_test_csv_find(taken, "scenario", ss_test_csv_cell(families, i, "typical"));

    ss_test_result one = ss_test_run("steerspace extract s.h5 -o one.h5 --diverse 1 --csv");
    cr_expect_eq(ss_test_csv_rows(one.out), 1);
    SS_EXPECT_CONTAINS(one.err, "would cover them all");
    ss_test_result all = ss_test_run("steerspace extract s.h5 -o all.h5 --set failure --diverse 9");
    SS_EXPECT_CONTAINS(all.err, "only 6 scenarios");
    ss_test_run_ok("steerspace extract s.h5 -o set.h5 --set failure && cmp all.h5 set.h5");
}
