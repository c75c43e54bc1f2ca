/* Taking into an output folder the files of a writer that opens them by name. */
#ifndef SS_IO_FOLDER_INTAKE_H
#define SS_IO_FOLDER_INTAKE_H

#include "io/output_folder.h"

#include <limits.h>

/** A hidden folder for that writer. Starts as {0}. */
typedef struct ss_intake {
    char path[PATH_MAX];
} ss_intake;

ss_status ss_intake_open(ss_intake *intake, const ss_output_folder *folder, ss_error *err);

/** Copies the file NAME or SUBFOLDER/NAME of the intake, as ss_folder_begin_file would begin it. */
ss_status ss_intake_move(const ss_intake *intake, const char *file, ss_output_folder *folder,
                         ss_error *err);

/** Removes the intake with all that is in it. Call it before ss_folder_finish. Accepts {0}. */
void ss_intake_remove(const ss_intake *intake);

#endif
