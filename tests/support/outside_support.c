#include "tests/support/outside_support.h"

#include "io/study/file.h"

#include <math.h>
#include <stdlib.h>

#ifdef __SANITIZE_ADDRESS__
/* The sanitized library needs its runtime loaded first, and Python itself leaks. */
#define PRELOAD                                                                                    \
    "LD_PRELOAD=\"$(cc -print-file-name=libasan.so) $(cc -print-file-name=libstdc++.so)\" "        \
    "ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 "
#else
#define PRELOAD ""
#endif

void ss_test_build_plugin(const char *source, const char *name)
{
    ss_test_run_ok("cc -shared -fPIC -O1 -I'%s/include' '%s' -o %s.so -lm", SS_SOURCE_DIR, source,
                   name);
}

static ss_test_result run_python(const char *python, const char *arguments)
{
    return ss_test_run(PRELOAD
                       "PYTHONPATH='%s/python' STEERSPACE_LIBRARY='%s/.libs/libsteerspace.so' "
                       "'%s' -B %s",
                       SS_SOURCE_DIR, SS_BUILD_DIR, python, arguments);
}

ss_test_result ss_test_run_python(const char *arguments)
{
    if (ss_test_run("/usr/bin/python3 -c 'import numpy'").status != 0)
        cr_skip_test("/usr/bin/python3 with NumPy is not installed");
    return run_python("/usr/bin/python3", arguments);
}

ss_test_result ss_test_run_python_with(const char *module, const char *arguments)
{
    const char *python = getenv("STEERSPACE_TEST_PYTHON");
    python = python ? python : "/usr/bin/python3";
    if (ss_test_run("'%s' -c 'import importlib.util as u; exit(not u.find_spec(\"%s\"))'", python,
                    module)
            .status != 0)
        cr_skip_test("set STEERSPACE_TEST_PYTHON to a Python that has %s", module);
    return run_python(python, arguments);
}

void ss_test_same_results(const char *study, const char *category, const char *algorithm,
                          const char *other, double tolerance)
{
    static const char *const columns[] = {"quality", "solved", "collisions", "arrived"};
    ss_study *opened = NULL;
    SS_ASSERT_OK(ss_study_open(ss_test_path(study), &opened, &err));
    for (int column = 0; column < 4; column++) {
        double *ours = NULL, *theirs = NULL;
        SS_ASSERT_OK(ss_study_read_column(
            opened, category, ss_result_name(algorithm, columns[column]).text, 0, &ours, &err));
        SS_ASSERT_OK(ss_study_read_column(
            opened, category, ss_result_name(other, columns[column]).text, 0, &theirs, &err));
        for (size_t row = 0; row < ss_study_scenario_count(opened, category); row++)
            cr_expect_leq(fabs(ours[row] - theirs[row]), tolerance,
                          "%s of %s/%zu: %s has %f and %s %f", columns[column], category, row,
                          algorithm, ours[row], other, theirs[row]);
        free(ours);
        free(theirs);
    }
    SS_ASSERT_OK(ss_study_close(opened, SS_OK, &err));
}
