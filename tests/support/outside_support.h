/* Building plug-ins and running Python, for the tests of steering from outside. */
#ifndef SS_TESTS_SUPPORT_OUTSIDE_SUPPORT_H
#define SS_TESTS_SUPPORT_OUTSIDE_SUPPORT_H

#include "tests/support/support.h"

/* The flag that a program needs to link with the library, if that is built with sanitizers. */
#ifdef __SANITIZE_ADDRESS__
#define SS_TEST_SANITIZE "-fsanitize=address,undefined"
#else
#define SS_TEST_SANITIZE ""
#endif

/** Builds a C file into ./NAME.so, in the scratch folder. */
void ss_test_build_plugin(const char *source, const char *name);

/** Runs Python with the steerspace module on its path; skips the test if there is no NumPy. */
ss_test_result ss_test_run_python(const char *arguments);

/** Likewise with the Python that STEERSPACE_TEST_PYTHON names; skips if it lacks the module. */
ss_test_result ss_test_run_python_with(const char *module, const char *arguments);

/** Asserts that two algorithms' stored results agree in every scenario of a category. */
void ss_test_same_results(const char *study, const char *category, const char *algorithm,
                          const char *other, double tolerance);

#endif
