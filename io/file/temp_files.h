/* The hidden files of unfinished work, listed so that a signal handler can remove them. */
#ifndef SS_IO_FILE_TEMP_FILES_H
#define SS_IO_FILE_TEMP_FILES_H

#include <stdbool.h>

void ss_litter_list(const char *path);
void ss_litter_unlist(const char *path); /* accepts one that is not listed */

/** Between these, there is litter that only its owner can clear. They nest. */
void ss_litter_begin_unlisted(void);
void ss_litter_end_unlisted(void);

/* These two are safe in a signal handler. */
bool ss_litter_is_all_listed(void);
void ss_litter_remove(void);

#endif
