/* Writing scenarios as files for other programs (docs/scenario-files.md). */
#ifndef SS_STUDY_INSPECT_EXPORT_H
#define SS_STUDY_INSPECT_EXPORT_H

#include "core/text/table.h"

#define SS_FLAT_TABLE_FILE "results.csv"

/** Start from ss_export_defaults(). */
typedef struct ss_export_options {
    size_t size;           /* of this struct, so that later versions can add to it */
    const char *format;    /* "steersuite", "json" or "csv" (NULL) */
    const char *selection; /* as for ss_source_select; NULL: all */
    size_t agents;         /* rows of a MovingAI .scen in each scenario; 0: ten */
    bool table_only;       /* with csv and a study: write only SS_FLAT_TABLE_FILE */
    bool force;            /* replace files */
} ss_export_options;

static inline ss_export_options ss_export_defaults(void)
{
    ss_export_options options = {.size = sizeof options};
    return options;
}

/** Writes a study's scenarios as FOLDER/CATEGORY/INDEX.EXT, and a scenario file's as
 *  FOLDER/INDEX.EXT. With csv, a study also gets SS_FLAT_TABLE_FILE. A failure writes nothing.
 *  *table has one row: the number of scenario files, and that file's name if it was written. */
ss_status ss_export(const char *path, const char *folder, const ss_export_options *given,
                    const ss_observer *observer, ss_table **table, ss_error *err);

#endif
