/* Showing what a study or scenario file holds, and why a scenario is complex. */
#ifndef SS_STUDY_INSPECT_SHOW_H
#define SS_STUDY_INSPECT_SHOW_H

#include "study/inspect/show_tables.h"

#include <steerspace/inspect.h>

/** As ss_show, but with `overview` and no table named, it gives all of a scenario's tables except
 * the traits, with long lists shortened. The unused entries of `tables` are NULL. */
ss_status ss_show_tables(const char *path, const ss_show_options *given, bool overview,
                         const ss_observer *observer, ss_table *tables[SS_ASPECT_COUNT],
                         ss_error *err);

#endif
