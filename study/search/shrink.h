/* Reducing a failing scenario to the agents and obstacles that make it fail (docs/search.md). */
#ifndef SS_STUDY_SEARCH_SHRINK_H
#define SS_STUDY_SEARCH_SHRINK_H

#include "core/text/table.h"

#include <steerspace/judge.h>

/** Makes the checks of ss_shrink that need no scenario, so that a caller can fail early. */
ss_status ss_shrink_check(const char *output, const ss_shrink_options *given, ss_error *err);

#endif
