/* Keeping a file's name true to what is written in it. */
#ifndef SS_IO_FILE_EXTENSION_H
#define SS_IO_FILE_EXTENSION_H

#include "core/base/error.h"

/** Whether the path ends in the extension, such as ".gif", in any letter case. */
bool ss_has_extension(const char *path, const char *extension);

/** Fails with SS_EUSAGE if the path has the extension of a well-known format other than that of
 *  `extension`. Any other name is allowed. `what` is what is written, such as "a web page". */
ss_status ss_check_extension(const char *path, const char *extension, const char *what,
                             ss_error *err);

#endif
