/* A list of temporary files, so that a signal handler can remove them. */
#ifndef SS_IO_FILE_TEMP_FILES_H
#define SS_IO_FILE_TEMP_FILES_H

#include <stdbool.h>

void ss_temp_files_list(const char *path);
void ss_temp_files_unlist(const char *path); /* accepts one that is not listed */

/** Between these calls, unlisted files exist that only their owner can remove. The calls nest. */
void ss_temp_files_begin_unlisted(void);
void ss_temp_files_end_unlisted(void);

/* These two are safe in a signal handler. */
bool ss_temp_files_is_all_listed(void);
void ss_temp_files_remove(void);

#endif
