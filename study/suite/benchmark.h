/* Running a benchmark suite, listing its cases, or writing them as files (docs/suite.md). */
#ifndef SS_STUDY_SUITE_BENCHMARK_H
#define SS_STUDY_SUITE_BENCHMARK_H

#include "core/text/table.h"

#include <steerspace/judge.h>

/** The values of the option `by`, then NULL. */
extern const char *const ss_suite_row_kinds[];

#endif
