/* Writing a file so that it appears whole or not at all. */
#ifndef SS_IO_FILE_OUTPUT_H
#define SS_IO_FILE_OUTPUT_H

#include "core/base/error.h"

#include <stdio.h>

/** A file being written under a hidden name beside its target. */
typedef struct ss_output {
    FILE *file;    /* after ss_output_open: write here, and leave the error checks to the finish */
    char *partial; /* after ss_output_reserve: an empty file to write over and close */
    char *path;    /* the target, with links followed */
    bool force;
} ss_output;

/** Says whether `path` could be written, so that long work can fail before it starts. */
ss_status ss_output_check(const char *path, bool force, ss_error *err);

/* Both refuse a target that exists, unless `force`. If they fail there is nothing to finish. */

/** A target that is a pipe or device, such as /dev/stdout, is written directly. */
ss_status ss_output_open(ss_output *output, const char *path, bool force, ss_error *err);
/** For libraries that open files by name. */
ss_status ss_output_reserve(ss_output *output, const char *path, bool force, ss_error *err);

/** If `status`, that of the writing, is SS_OK: checks the stream, closes it and gives the file its
 *  name. Otherwise, or if that fails, removes it and leaves the target as it was. Returns the
 *  first failure. Accepts an output that is {0}, and leaves it so. */
ss_status ss_output_finish(ss_output *output, ss_status status, ss_error *err);

/** Returns 0, or as an errno value why some write to the file failed. */
int ss_close_stream(FILE *file);

#endif
