/* Gathers what report/paper/paper.h needs from the analysis, which that floor cannot call. */
#ifndef SS_REPORT_PAPER_FILES_H
#define SS_REPORT_PAPER_FILES_H

#include "report/paper/paper.h"

/** As ss_paper_write. `stability` is that table (study/tables/selection_bias.h) if the caller has
 * made it already, or NULL to make it here. */
ss_status ss_paper_files_write(ss_study *study, const ss_table *stability, ss_output_folder *folder,
                               const ss_observer *observer, ss_table **files, ss_error *err);

#endif
