/* Writing a file so that it appears whole or not at all. */
#ifndef SS_IO_FILE_OUTPUT_H
#define SS_IO_FILE_OUTPUT_H

#include "core/base/error.h"

#include <stdio.h>

/** A file being written under a hidden name beside its target. */
typedef struct ss_output {
    FILE *file;    /* set by ss_output_open; ss_output_finish checks it for write errors */
    char *partial; /* the hidden file; after ss_output_reserve, overwrite and close it */
    char *path;    /* the target, with links followed */
    bool force;
} ss_output;

/** Checks that `path` can be written, so that long work can fail before it starts. */
ss_status ss_output_check(const char *path, bool force, ss_error *err);

/* Both refuse an existing target unless `force` is set. A failure needs no ss_output_finish. */

/** A target that is a pipe or device, such as /dev/stdout, is written directly. */
ss_status ss_output_open(ss_output *output, const char *path, bool force, ss_error *err);
/** Creates the hidden file but leaves it closed, for libraries that open files by name. */
ss_status ss_output_reserve(ss_output *output, const char *path, bool force, ss_error *err);

/** If `status`, the result of the writing, is SS_OK, closes the file and moves it to the target.
 *  Otherwise, or if that fails, removes it and leaves the target unchanged. Returns the first
 *  failure. Accepts an output that is {0}, and always resets it to {0}. */
ss_status ss_output_finish(ss_output *output, ss_status status, ss_error *err);

/** Closes the file. Returns 0, or an errno value if any write to it failed. */
int ss_close_stream(FILE *file);

#endif
