#include "io/file/output.h"
#include "io/file/temp_files.h"
#include "tests/support/support.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static ss_output start_writing(const char *name, bool force)
{
    ss_output output;
    SS_ASSERT_OK(ss_output_open(&output, ss_test_path(name), force, &err));
    fputs("new", output.file);
    return output;
}

static void expect_only(const char *name, const char *content)
{
    cr_expect_str_eq(ss_test_read(name, NULL), content);
    cr_expect_eq(ss_test_file_count(), 1);
}

Test(output, a_file_appears_only_when_it_is_finished)
{
    ss_output output = start_writing("out", false);
    cr_expect_not(ss_test_exists("out"));
    SS_ASSERT_OK(ss_output_finish(&output, SS_OK, &err));
    expect_only("out", "new");
}

Test(output, only_force_replaces_a_file_even_one_that_appears_meanwhile)
{
    ss_output output = start_writing("out", false);
    ss_error refusal = {""};
    const char *path = ss_test_write("out", "old");
    cr_expect_eq(ss_output_finish(&output, SS_OK, &refusal), SS_EIO);
    SS_EXPECT_CONTAINS(refusal.message, "already exists; use --force");
    cr_expect_eq(ss_output_reserve(&output, path, false, NULL), SS_EIO);
    expect_only("out", "old");
    output = start_writing("out", true);
    SS_ASSERT_OK(ss_output_finish(&output, SS_OK, &err));
    expect_only("out", "new");
}

Test(output, failed_or_interrupted_work_leaves_the_old_file)
{
    ss_test_write("out", "old");
    ss_output output = start_writing("out", true);
    cr_expect_eq(ss_output_finish(&output, SS_EINPUT, NULL), SS_EINPUT);
    expect_only("out", "old");
    output = start_writing("out", true);
    ss_temp_files_remove();
    expect_only("out", "old");
    ss_output_finish(&output, SS_ECANCELLED, NULL);
}

Test(output, a_write_that_fails_at_the_close_is_reported)
{
    ss_test_write("out", "old");
    ss_output output = start_writing("out", true);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1, before.rlim_max});
    ss_error err = {""};
    ss_status status = ss_output_finish(&output, SS_OK, &err);
    setrlimit(RLIMIT_FSIZE, &before);
    cr_expect_eq(status, SS_EIO);
    SS_EXPECT_CONTAINS(err.message, "out: File too large");
    expect_only("out", "old");
}

Test(output, replacing_keeps_links_and_permissions)
{
    const char *target = ss_test_write("target", "old");
    cr_assert(chmod(target, 0640) == 0 && symlink("target", ss_test_path("link")) == 0);
    ss_output output;
    SS_ASSERT_OK(ss_output_reserve(&output, ss_test_path("link"), true, &err));
    ss_test_write(output.partial, "new");
    SS_ASSERT_OK(ss_output_finish(&output, SS_OK, &err));
    cr_expect_str_eq(ss_test_read("target", NULL), "new");
    struct stat info;
    cr_expect(stat(target, &info) == 0 && (info.st_mode & 0777) == 0640);
    cr_expect_eq(ss_test_file_count(), 2);
}

Test(output, places_that_cannot_take_a_file_are_named)
{
    ss_error err = {""};
    cr_expect_eq(ss_output_check(ss_test_path("absent/out"), true, &err), SS_EIO);
    SS_EXPECT_CONTAINS(err.message, "its folder does not exist");
    cr_expect_eq(ss_output_check(ss_test_path("."), true, &err), SS_EIO);
    SS_EXPECT_CONTAINS(err.message, "Is a directory");
    ss_output output;
    cr_assert_eq(mkfifo(ss_test_path("pipe"), 0600), 0);
    cr_expect_eq(ss_output_reserve(&output, ss_test_path("pipe"), true, &err), SS_EIO);
    SS_EXPECT_CONTAINS(err.message, "needs a regular file");
}
