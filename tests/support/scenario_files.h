/* What the tests of scenario files share. */
#ifndef SS_TESTS_SUPPORT_SCENARIO_FILES_H
#define SS_TESTS_SUPPORT_SCENARIO_FILES_H

#include "io/scenario/file.h"
#include "tests/support/support.h"

#define SS_COURTYARD SS_SOURCE_DIR "/tests/fixtures/scenarios/courtyard"

/** The one scenario of a file, which the caller frees. Its warnings, one a line, are appended to
 *  *warnings unless that is NULL. */
ss_scenario *ss_test_load(const char *path, const char **warnings);

/** Asserts that the file is refused and nothing of it kept, and returns the message. */
const char *ss_test_refusal(const char *path);

bool ss_test_box_is(ss_box box, double xmin, double ymin, double xmax, double ymax);

#endif
