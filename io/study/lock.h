/* The lock that allows a study only one writer, and helpers for the hidden files beside it. */
#ifndef SS_IO_STUDY_LOCK_H
#define SS_IO_STUDY_LOCK_H

#include "core/base/error.h"

/** Starts as {0}. */
typedef struct ss_study_lock {
    char *path;
    int descriptor;
} ss_study_lock;

/** Fails at once if another writer holds the lock. The study need not exist yet. If the process
 *  dies, the system releases the lock, and the next writer removes the unfinished files. */
ss_status ss_study_lock_take(ss_study_lock *lock, const char *study, ss_error *err);
void ss_study_lock_release(ss_study_lock *lock);

/** FOLDER/.NAME.SUFFIX for the study FOLDER/NAME, with links followed; NULL if memory ran out. */
char *ss_hidden_sibling(const char *study, const char *suffix);

/** Writes all the bytes at `offset`. On failure, returns false and sets errno. */
bool ss_write_at(int descriptor, const void *bytes, size_t size, uint64_t offset);

#endif
