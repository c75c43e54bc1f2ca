/* What all commands share: help, options, exit codes, and stopping. */
#include "core/base/array.h"
#include "tests/support/support.h"

#include <signal.h>
#include <string.h>

Test(program, every_command_has_help_that_fits_and_an_example)
{
    const char *names =
        ss_test_run_ok("steerspace --help | sed -n 's/^  \\([a-z][a-z-]*\\) .*/\\1/p'");
    const char *manual = ss_test_read(SS_SOURCE_DIR "/docs/commands.md", NULL);
    SS_EXPECT_CONTAINS(names, "analyze\n");
    for (const char *end = NULL; (end = strchr(names, '\n')); names = end + 1) {
        const char *name = ss_test_format("%.*s", (int)(end - names), names);
        const char *help = ss_test_run_ok("steerspace %s --help", name);
        SS_EXPECT_CONTAINS(help, ss_test_format("Usage: steerspace %s ", name));
        SS_EXPECT_CONTAINS(strstr(help, "\nExample"), ss_test_format("steerspace %s", name));
        SS_EXPECT_CONTAINS(manual, ss_test_format("| `%s", name));
        for (const char *line = help; *line; line = strchr(line, '\n') + 1)
            cr_expect_leq(strcspn(line, "\n"), 100, "%s", line);
    }
}

Test(program, tells_its_version)
{
    cr_expect_str_eq(ss_test_run_ok("steerspace --version"),
                     ss_test_format("steerspace %s\n", ss_version()));
}

Test(program, wrong_usage_gets_one_line_and_exit_code_2)
{
    static const char *const cases[][2] = {
        {"analyse x", "did you mean 'analyze'?"},
        {"--csv list", "a command must come before '--csv'"},
        {"analyze", "STUDY is missing (see 'steerspace analyze --help')"},
        {"analyze a b", "unexpected argument 'b'"},
        {"analyze a --pannel=orca", "unknown option '--pannel'; did you mean '--panel'?"},
        {"analyze a -category b", "did you mean '--category'?"},
        {"analyze a --panel", "--panel needs a value"},
        {"analyze a --panel --csv", "--panel needs a value"},
        {"analyze a --table sets --table sets", "--table is given twice"},
        {"analyze a --table familes", "did you mean 'families'?"},
        {"analyze a -j 0", "--threads takes a whole number from 1 to 1024, not '0'"},
        {"analyze a -j-1", "not '-1'"},
        {"analyze a -j 2x", "not '2x'"},
        {"analyze a -j 99999999999999999999", "takes a whole number"},
        {"list --csv=1", "--csv takes no value"},
        {"list --csv --json", "choose one of --csv and --json"},
        {"list algoritms", "did you mean 'algorithms'?"},
    };
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        ss_test_result result = ss_test_run("steerspace %s", cases[i][0]);
        cr_expect_eq(result.status, 2, "%s", cases[i][0]);
        cr_expect_str_empty(result.out);
        SS_EXPECT_CONTAINS(result.err, cases[i][1]);
        cr_expect_eq(strcspn(result.err, "\n") + 1, strlen(result.err), "%s", result.err);
    }
    cr_expect_eq(ss_test_run("steerspace").status, 2);
}

Test(program, words_after_two_dashes_are_files)
{
    ss_test_result result = ss_test_run("steerspace analyze -- --help");
    cr_expect_eq(result.status, 1);
    SS_EXPECT_CONTAINS(result.err, "--help: ");
}

Test(program, a_failed_write_is_exit_code_1)
{
    static const char *const commands[] = {"list", "list --csv", "list --json", "--help"};
    for (size_t i = 0; i < SS_COUNT(commands); i++) {
        ss_test_result result = ss_test_run("steerspace %s >/dev/full", commands[i]);
        cr_expect_eq(result.status, 1);
        SS_EXPECT_CONTAINS(result.err, "No space left");
    }
}

Test(program, a_closed_pipe_ends_it_quietly)
{
    /* Descriptor 4 is a pipe whose only reader has gone. */
    ss_test_result result =
        ss_test_run("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; exec steerspace list --csv >&4");
    cr_expect_eq(result.status, 128 + SIGPIPE);
    cr_expect_str_empty(result.err);
}

Test(program, list_names_the_categories_algorithms_and_parameters)
{
    const char *all = ss_test_run_ok("steerspace list --csv");
    size_t row = ss_test_csv_find(all, "name", "narrow-passages");
    cr_expect_str_eq(ss_test_csv_cell(all, row, "kind"), "categories");
    row = ss_test_csv_find(all, "name", "social-force");
    cr_expect_str_eq(ss_test_csv_cell(all, row, "kind"), "algorithms");
    row = ss_test_csv_find(all, "name", "orca:horizon=2");
    cr_expect_str_eq(ss_test_csv_cell(all, row, "kind"), "parameters");
    cr_expect_eq(ss_test_csv_rows(ss_test_run_ok("steerspace list categories --csv")), 22);
}

Test(program, a_signal_stops_a_run_quietly_and_leaves_no_litter)
{
    /* A shell's background jobs ignore SIGINT, so this sends SIGTERM. */
    ss_test_result result =
        ss_test_run("steerspace run -q -j 1 -o s.h5 -n 100000 2>log &\n"
                    "while [ \"$(ls -A | wc -l)\" -lt 2 ] && kill -0 $!; do sleep 0.01; done\n"
                    "kill $!; wait $!");
    cr_expect_eq(result.status, 128 + SIGTERM);
    cr_expect_str_empty(ss_test_read("log", NULL));
    cr_expect_eq(ss_test_file_count(), 1);
}

Test(program, a_list_may_have_blanks_and_a_set_any_letter_case)
{
    ss_test_run_ok(
        "steerspace run -o s.h5 -n 20 -c 'single-agent, narrow-passages,representative'");
    const char *means = "steerspace analyze s.h5 --table means --csv -c";
    cr_expect_str_eq(ss_test_run_ok("%s 'single-agent , representative'", means),
                     ss_test_run_ok("%s single-agent,representative", means));
    ss_test_run_ok("steerspace extract s.h5 -o upper.h5 --set FAILURE");
    ss_test_run_ok("steerspace extract s.h5 -o lower.h5 --set failure");
    cr_expect(ss_test_same_bytes("upper.h5", "lower.h5"));
}

Test(program, a_category_whose_name_begins_with_a_blank_can_be_chosen)
{
    ss_test_run_ok("steerspace import -o s.h5 --as ' door' '" SS_SOURCE_DIR
                   "/examples/doorway.json'");
    SS_EXPECT_CONTAINS(ss_test_run_ok("steerspace simulate s.h5 -a ghost -c ' door'"), "ghost");
}
