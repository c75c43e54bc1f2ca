/* A host program may have set a locale that writes 1,5 for 1.5. */
#include "tests/support/scenario_files.h"

#include <steerspace/study.h>

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

/* German numbers, from sources of our own, so that no package of locales is needed. localedef
 * exits with 1 for the categories that are left out. */
static void use_decimal_commas(void)
{
    ss_test_write("ascii", "<code_set_name> TINY\nCHARMAP\n<U0000>..<U007F> \\x00\nEND CHARMAP\n");
    ss_test_write("numbers", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\n"
                             "END LC_NUMERIC\n");
    ss_test_run("localedef -c -f ./ascii -i ./numbers ./commas");
    setenv("LOCPATH", ss_test_path("."), 1);
    setenv("LC_NUMERIC", "commas", 1);
    unsetenv("LC_ALL");
    cr_assert(setlocale(LC_NUMERIC, ""));
    cr_assert_str_eq(ss_test_format("%g", 1.5), "1,5");
}

static void write_in_all_formats(ss_table *table, const char *name)
{
    FILE *file = fopen(ss_test_path(name), "w");
    cr_assert(file);
    SS_ASSERT_OK(ss_table_write(table, SS_TABLE_ALIGNED, file, &err));
    SS_ASSERT_OK(ss_table_write(table, SS_TABLE_CSV, file, &err));
    SS_ASSERT_OK(ss_table_write(table, SS_TABLE_JSON, file, &err));
    fclose(file);
    ss_table_free(table);
}

/* Between them, these read numbers from every kind of text that the public calls take. */
static void make_studies(const char *generated, const char *imported, const char *tables)
{
    const char *spec = SS_SOURCE_DIR "/examples/doorway.ini";
    const char *files[] = {SS_COURTYARD ".json", SS_COURTYARD ".xml",
                           ss_test_write("a.csv", "x;y;goal_x;goal_y\n0,5;1,25;3,5;4\n"),
                           ss_test_write("b.csv", "x,y,goal_x,goal_y\n0.5,1.25,3.5,4\n")};
    ss_study_options options = ss_study_defaults();
    options.threads = 2;
    SS_ASSERT_OK(ss_import(ss_test_path(imported), files, 4, &options, NULL, NULL, &err));
    options.specs = &spec;
    options.spec_count = 1;
    options.count = 3;
    options.where = "detour < 2.5";
    options.weights = "0.5,1,1,1,0.25,1,1,1";
    options.model = SS_SOURCE_DIR "/data/models/panel.model";
    options.algorithms = "orca:horizon=2.5";
    ss_table *table = NULL;
    SS_ASSERT_OK(ss_run(ss_test_path(generated), &options, NULL, &table, &err));
    write_in_all_formats(table, tables);
}

Test(locale, a_host_with_decimal_commas_gets_the_same_files_and_tables)
{
    make_studies("a.h5", "b.h5", "c.txt");
    use_decimal_commas();
    make_studies("german-a.h5", "german-b.h5", "german-c.txt");
    cr_expect(ss_test_same_bytes("a.h5", "german-a.h5"));
    cr_expect(ss_test_same_bytes("b.h5", "german-b.h5"));
    SS_EXPECT_CONTAINS(ss_test_read("c.txt", NULL), "orca:horizon=2.5");
    cr_expect_str_eq(ss_test_read("german-c.txt", NULL), ss_test_read("c.txt", NULL));
    cr_expect_str_eq(ss_test_format("%g", 1.5), "1,5", "the host's locale must stay");
}

Test(locale, messages_keep_their_decimal_points)
{
    use_decimal_commas();
    const char *bow_tie = "{\"agents\": [{\"start\": [5, 5], \"goal\": [6, 6]}], \"obstacles\": "
                          "[{\"polygon\": [[0.5, 0.5], [1.5, 1.5], [1.5, 0.5], [0.5, 1.5]]}]}";
    SS_EXPECT_CONTAINS(ss_test_refusal(ss_test_write("a.json", bow_tie)), "(0.5, 0.5)");
}

Test(locale, the_program_reads_and_prints_decimal_points)
{
    const char *command = "steerspace trace " SS_COURTYARD ".json -a ghost -o t.csv --force; "
                          "steerspace score t.csv --radius 0.25 --csv";
    const char *plain = ss_test_run_ok("%s", command);
    use_decimal_commas();
    /* Given LOCPATH, glibc's newlocale leaks it when p11-kit, which HDF5 loads, starts up. */
    const char *known_leak = ss_test_write("leaks", "leak:__argz_add_sep\n");
    setenv("LSAN_OPTIONS", ss_test_format("suppressions=%s:print_suppressions=0", known_leak), 1);
    cr_expect_str_eq(ss_test_run_ok("%s", command), plain);
}
