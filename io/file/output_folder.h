/* Writing many files into a folder, so that all of them appear or none. */
#ifndef SS_IO_FILE_OUTPUT_FOLDER_H
#define SS_IO_FILE_OUTPUT_FOLDER_H

#include "core/base/error.h"

#include <stdio.h>

/** Files are staged in a hidden folder inside the target. Existing files stay unless replaced. */
typedef struct ss_output_folder {
    const char *path;
    bool force;
    char *staging;
    FILE *file;     /* the one being written */
    size_t place;   /* its index in `targets` */
    char **targets; /* the final paths; a staged file is named by its index here */
    size_t count, capacity;
    char **made; /* folders that did not exist, outermost first */
    size_t made_count, made_capacity;
} ss_output_folder;

/** Creates the folder if needed. `path` must outlive it. Call ss_folder_finish even on failure. */
ss_status ss_folder_open(ss_output_folder *folder, const char *path, bool force, ss_error *err);

/** Closes the previous file and opens PATH/SUBFOLDER/NAME, or PATH/NAME if `subfolder` is NULL.
 *  Write to folder->file; the next call checks for write errors. Refuses a name that is a path, a
 *  subfolder that is a link, and an existing file unless `force` is set. */
ss_status ss_folder_begin_file(ss_output_folder *folder, const char *subfolder, const char *name,
                               ss_error *err);

/** Closes the current file, and reopens the first one for appending. */
ss_status ss_folder_resume_first_file(ss_output_folder *folder, ss_error *err);

/** If `status` is SS_OK, moves the files into place. is SS_OK, gives the files their names.
 *  Otherwise, or if that fails, leaves the disk as it was. Returns the first failure. Accepts
 *  {0}. */
ss_status ss_folder_finish(ss_output_folder *folder, ss_status status, ss_error *err);

#endif
