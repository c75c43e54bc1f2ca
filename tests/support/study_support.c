#include "tests/support/study_support.h"

#include <string.h>

const char *ss_test_python(const char *script)
{
    enum { NO_H5PY = 77, NO_PYTHON = 127 };
    ss_test_result result = ss_test_run("/usr/bin/python3 - <<'END'\n"
                                        "try:\n"
                                        "    import h5py, numpy as np\n"
                                        "except ImportError:\n"
                                        "    raise SystemExit(%d)\n"
                                        "%s\n"
                                        "END",
                                        NO_H5PY, script);
    if (result.status == NO_H5PY || result.status == NO_PYTHON)
        cr_skip_test("/usr/bin/python3 with h5py is not installed");
    cr_assert_eq(result.status, 0, "%s\n%s", script, result.err);
    return result.out;
}

void ss_test_refused(int status, const char *command, const char *part)
{
    ss_test_result result = ss_test_run("%s", command);
    cr_expect_eq(result.status, status, "%s: exit %d\n%s", command, result.status, result.err);
    SS_EXPECT_CONTAINS(result.err, part);
    cr_expect_eq(strchr(result.err, '\n'), strrchr(result.err, '\n'), "%s", result.err);
}
