/* Running one scenario and saving its trajectory. */
#ifndef SS_STUDY_INSPECT_TRACE_H
#define SS_STUDY_INSPECT_TRACE_H

#include "core/text/table.h"

#include <steerspace/inspect.h>

/** As ss_trace, but the trajectory goes to `stream` unless that is NULL. */
ss_status ss_trace_to(const char *path, const char *output, FILE *stream,
                      const ss_trace_options *given, const ss_observer *observer, ss_table **table,
                      ss_error *err);

#endif
