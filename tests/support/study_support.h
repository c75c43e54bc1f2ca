/* What the tests of studies share. */
#ifndef SS_TESTS_SUPPORT_STUDY_SUPPORT_H
#define SS_TESTS_SUPPORT_STUDY_SUPPORT_H

#include "tests/support/support.h"

/** Runs Python in the scratch folder, with h5py and numpy (as np) imported, and asserts that it
 *  succeeds. h5py is the independent reader and writer. Skips the test if it is not installed. */
const char *ss_test_python(const char *script);

/** Runs a command that must fail with that exit code and one line that has `part` in it. */
void ss_test_refused(int status, const char *command, const char *part);

#endif
