/* Writing many files into a folder, so that all of them appear or none. */
#ifndef SS_IO_FILE_OUTPUT_FOLDER_H
#define SS_IO_FILE_OUTPUT_FOLDER_H

#include "core/base/error.h"

#include <stdio.h>

/** Files wait in a hidden folder inside the target. Files already there stay, unless replaced. */
typedef struct ss_output_folder {
    const char *path;
    bool force;
    char *staging;
    FILE *file;     /* the one being written */
    size_t place;   /* of that one */
    char **targets; /* of the files so far; the place of each is its name while it waits */
    size_t count, capacity;
    char **made; /* folders that did not exist, outermost first */
    size_t made_count, made_capacity;
} ss_output_folder;

/** Makes the folder if need be; `path` must outlive it. Finish it even after a failure. */
ss_status ss_folder_open(ss_output_folder *folder, const char *path, bool force, ss_error *err);

/** Ends the file before and begins PATH/SUBFOLDER/NAME, or PATH/NAME if `subfolder` is NULL. Write
 *  to folder->file and leave the checks to the next call. Refuses a name that is a path, a
 *  subfolder that is a link, and a file that exists unless `force`. */
ss_status ss_folder_begin_file(ss_output_folder *folder, const char *subfolder, const char *name,
                               ss_error *err);

/** Ends the file before, and goes on writing at the end of the first. */
ss_status ss_folder_resume_first_file(ss_output_folder *folder, ss_error *err);

/** If `status` is SS_OK, gives the files their names. Otherwise, or if that fails, leaves the disk
 *  as it was. Returns the first failure. Accepts {0}. */
ss_status ss_folder_finish(ss_output_folder *folder, ss_status status, ss_error *err);

#endif
