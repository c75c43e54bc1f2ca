/* What the tests share. A failure in any of these fails the test. Each test is a process of its
 * own, and all texts returned here live until it ends: free none of them. */
#ifndef SS_TESTS_SUPPORT_SUPPORT_H
#define SS_TESTS_SUPPORT_SUPPORT_H

#include "core/base/error.h"

#include <criterion/criterion.h>

/** Asserts that a library call gives SS_OK, and shows its message if not. It may use `&err`. */
#define SS_ASSERT_OK(call)                                                                         \
    do {                                                                                           \
        ss_error err = {""};                                                                       \
        ss_status asserted = (call);                                                               \
        cr_assert_eq(asserted, SS_OK, "%s: %s", #call, err.message);                               \
    } while (0)

#define SS_EXPECT_CONTAINS(text, part)                                                             \
    cr_expect(ss_test_contains(text, part), "'%s' is not in:\n%s", part, text)

bool ss_test_contains(const char *text, const char *part);

const char *ss_test_format(const char *format, ...) SS_PRINTF(1, 2);

/** The full path of `name` in this test's scratch folder, which is removed when the test ends.
 *  A name that starts with '/' stays as it is, here and below. */
const char *ss_test_path(const char *name);

/* These return the file's full path. */
const char *ss_test_write(const char *name, const char *text);
const char *ss_test_write_bytes(const char *name, const void *bytes, size_t size);

/** The file's bytes, followed by a NUL. `size` may be NULL. */
const char *ss_test_read(const char *name, size_t *size);
bool ss_test_exists(const char *name);
bool ss_test_same_bytes(const char *name, const char *other);
/** Counts the scratch folder's entries, hidden ones too, to show that no temporary file is left. */
size_t ss_test_file_count(void);

/** The full path of `name` in the folder STEERSPACE_DATA; skips the test if that is not set. */
const char *ss_test_data(const char *name);

typedef struct ss_test_result {
    int status; /* the exit code, or 128 plus the signal that ended it */
    const char *out, *err;
} ss_test_result;

/** Runs a shell command in the scratch folder, with the built programs first on the PATH:
 *  ss_test_run("steerspace rank %s --csv", file). A sanitizer's report fails the test. */
ss_test_result ss_test_run(const char *format, ...) SS_PRINTF(1, 2);

/** Likewise, but asserts that it exits with 0, and returns its standard output. */
const char *ss_test_run_ok(const char *format, ...) SS_PRINTF(1, 2);

/* CSV text with a header. Rows count from 0, after the header. */
size_t ss_test_csv_rows(const char *csv);
const char *ss_test_csv_cell(const char *csv, size_t row, const char *column);
/** NAN for an empty cell. */
double ss_test_csv_number(const char *csv, size_t row, const char *column);
/** The first row that has `value` in the column. */
size_t ss_test_csv_find(const char *csv, const char *column, const char *value);

#endif
