/* Reading the bytes of a file or pipe, which are unpacked if it is in gzip format. */
#ifndef SS_IO_FILE_GZIP_H
#define SS_IO_FILE_GZIP_H

#include "core/base/error.h"

#include <zlib.h>

/** Close the file with gzclose. */
ss_status ss_gzip_open(const char *path, gzFile *file, ss_error *err);

/** Reads up to `wanted` bytes, and fewer only at the end. Damaged or cut data is SS_EINPUT. */
ss_status ss_gzip_read(gzFile file, const char *path, char *bytes, size_t wanted, size_t *got,
                       ss_error *err);

#endif
