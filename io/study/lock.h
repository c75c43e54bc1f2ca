/* The lock that keeps a study to one writer, and the hidden files beside a study. */
#ifndef SS_IO_STUDY_LOCK_H
#define SS_IO_STUDY_LOCK_H

#include "core/base/error.h"

/** Starts as {0}. */
typedef struct ss_study_lock {
    char *path;
    int descriptor;
} ss_study_lock;

/** Fails at once if another writer has the study, which need not exist yet. The system lets go of
 *  the lock if the process dies; the next writer then removes what that one left half-written. */
ss_status ss_study_lock_take(ss_study_lock *lock, const char *study, ss_error *err);
void ss_study_lock_release(ss_study_lock *lock);

/** FOLDER/.NAME.SUFFIX for the study FOLDER/NAME, with links followed; NULL if memory ran out. */
char *ss_hidden_sibling(const char *study, const char *suffix);

/** Writes all the bytes to such a file, or else sets errno. */
bool ss_write_at(int descriptor, const void *bytes, size_t size, uint64_t offset);

#endif
