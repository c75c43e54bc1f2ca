#include "io/study/lock.h"

#include "io/file/temp_files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

char *ss_hidden_sibling(const char *study, const char *suffix)
{
    char *resolved = realpath(study, NULL), *sibling = NULL;
    const char *path = resolved ? resolved : study, *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    if (asprintf(&sibling, "%.*s.%.230s.%s", (int)(name - path), path, name, suffix) < 0)
        sibling = NULL;
    free(resolved);
    return sibling;
}

bool ss_write_at(int descriptor, const void *bytes, size_t size, uint64_t offset)
{
    for (size_t done = 0; done < size;) {
        ssize_t written =
            pwrite(descriptor, (const char *)bytes + done, size - done, (off_t)(offset + done));
        if (written < 0)
            return false;
        done += (size_t)written;
    }
    return true;
}

/* Whether the text is PROCESS-SERIAL.partial. */
static bool is_partial_suffix(const char *text)
{
    static const char digits[] = "0123456789";
    size_t process = strspn(text, digits);
    size_t serial = process > 0 && text[process] == '-' ? strspn(text + process + 1, digits) : 0;
    return serial > 0 && strcmp(text + process + 1 + serial, ".partial") == 0;
}

/* Removes the unfinished files of killed writers, which are named .NAME.PROCESS-SERIAL.partial. */
static void remove_stale_partials(const char *study)
{
    char *stem = ss_hidden_sibling(study, "");
    if (!stem)
        return;
    char *slash = strrchr(stem, '/');
    const char *prefix = slash ? slash + 1 : stem;
    if (slash)
        *slash = '\0';
    DIR *folder = opendir(!slash ? "." : *stem ? stem : "/");
    size_t length = strlen(prefix);
    for (struct dirent *entry; folder && (entry = readdir(folder));)
        if (strncmp(entry->d_name, prefix, length) == 0 &&
            is_partial_suffix(entry->d_name + length))
            unlinkat(dirfd(folder), entry->d_name, 0);
    if (folder)
        closedir(folder);
    free(stem);
}

static bool is_same_file(int descriptor, const char *path)
{
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 &&
           held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

/* Returns the locked file's descriptor, or -1 with errno set. */
static int open_locked(const char *path)
{
    for (;;) {
        int descriptor = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (descriptor < 0)
            return -1;
        /* Some cluster file systems do not support locks, so fail only if the lock is held. */
        if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            close(descriptor);
            errno = EWOULDBLOCK;
            return -1;
        }
        /* The last writer may have removed the file between our open and our lock. */
        if (is_same_file(descriptor, path))
            return descriptor;
        close(descriptor);
    }
}

ss_status ss_study_lock_take(ss_study_lock *lock, const char *study, ss_error *err)
{
    char *path = ss_hidden_sibling(study, "lock");
    if (!path)
        return ss_fail_memory(err);
    int descriptor = open_locked(path), cause = errno;
    if (descriptor < 0) {
        free(path);
        return ss_fail(err, SS_EIO, "cannot write %s: %s", study,
                       cause == EWOULDBLOCK ? "another steerspace is writing it, and has it locked"
                                            : strerror(cause));
    }
    *lock = (ss_study_lock){path, descriptor};
    ss_temp_files_list(path);
    remove_stale_partials(study);
    return SS_OK;
}

void ss_study_lock_release(ss_study_lock *lock)
{
    if (!lock->path)
        return;
    ss_temp_files_unlist(lock->path); /* before the unlink, after which another writer may use it */
    unlink(lock->path);
    close(lock->descriptor);
    free(lock->path);
    *lock = (ss_study_lock){0};
}
