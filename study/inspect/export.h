/* Writing scenarios out for other programs (docs/scenario-files.md). All of it appears, or none. */
#ifndef SS_STUDY_INSPECT_EXPORT_H
#define SS_STUDY_INSPECT_EXPORT_H

#include "io/scenario/file.h"
#include "study/source/source.h"
#include "study/suite/suite.h"

#define SS_FLAT_TABLE_FILE "results.csv"

typedef struct ss_export_options {
    const char *path;                 /* the folder */
    const ss_scenario_format *format; /* NULL for no scenario files */
    bool force;
    int threads;
    const ss_observer *observer;
} ss_export_options;

/** Writes what `selection` names (see ss_source_select) as CATEGORY/INDEX.EXT, or as INDEX.EXT from
 *  a loose file; and, if `with_table`, a study's flat table. */
ss_status ss_export_source(ss_source *source, const char *selection, bool with_table,
                           const ss_export_options *options, ss_error *err);

/** Writes the chosen cases as CASE.EXT. With no format, `path` is a study to make of them. */
ss_status ss_export_suite(const ss_suite *suite, const ss_export_options *options, ss_error *err);

#endif
