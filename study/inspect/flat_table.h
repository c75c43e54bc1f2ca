/* A study's data on its scenarios as one CSV table, for pandas and R. */
#ifndef SS_STUDY_INSPECT_FLAT_TABLE_H
#define SS_STUDY_INSPECT_FLAT_TABLE_H

#include "study/source/source.h"

#include <stdio.h>

/** Writes a row for each selected scenario of a source that is a study. The caller checks the
 * stream for errors. */
ss_status ss_flat_table_write(ss_source *source, FILE *file, const ss_observer *observer,
                              ss_error *err);

#endif
