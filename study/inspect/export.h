/* Writing scenarios as files for other programs (docs/scenario-files.md). */
#ifndef SS_STUDY_INSPECT_EXPORT_H
#define SS_STUDY_INSPECT_EXPORT_H

#include "core/text/table.h"

#include <steerspace/share.h>

#define SS_FLAT_TABLE_FILE "results.csv"

#endif
