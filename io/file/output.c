#include "io/file/output.h"

#include "io/file/temp_files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static ss_status refuse(const char *path, int cause, ss_error *err)
{
    if (cause == EEXIST)
        return ss_fail(err, SS_EIO, "%s already exists; use --force to replace it", path);
    return ss_fail(err, SS_EIO, "cannot write %s: %s", path,
                   cause == ENOENT ? "its folder does not exist" : strerror(cause));
}

/* The length of the path's folder, with its last slash. */
static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

static bool is_stream(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && (S_ISCHR(info.st_mode) || S_ISFIFO(info.st_mode));
}

ss_status ss_output_check(const char *path, bool force, ss_error *err)
{
    if (!*path)
        return ss_fail(err, SS_EUSAGE, "the name of the output file is empty");
    if (is_stream(path))
        return SS_OK;
    struct stat info;
    if (stat(path, &info) == 0) {
        if (!S_ISREG(info.st_mode))
            return refuse(path, S_ISDIR(info.st_mode) ? EISDIR : EINVAL, err);
        if (!force)
            return refuse(path, EEXIST, err);
        return access(path, W_OK) == 0 ? SS_OK : refuse(path, errno, err);
    }
    if (errno != ENOENT)
        return refuse(path, errno, err);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", folder_length(path), path);
    return access(folder, W_OK | X_OK) == 0 ? SS_OK : refuse(path, errno, err);
}

/* Returns the new file's descriptor, or -1 with errno set. */
static int create_partial(ss_output *output)
{
    static atomic_uint serial;
    int folder = folder_length(output->path), descriptor = -1;
    char name[PATH_MAX + NAME_MAX];
    do {
        snprintf(name, sizeof name, "%.*s.%.100s.%ld-%u.partial", folder, output->path,
                 output->path + folder, (long)getpid(), serial++);
        descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (descriptor < 0 && errno == EEXIST);
    if (descriptor < 0)
        return -1;
    output->partial = strdup(name);
    if (!output->partial) {
        close(descriptor);
        unlink(name);
        errno = ENOMEM;
        return -1;
    }
    ss_temp_files_list(name);
    return descriptor;
}

static ss_status begin(ss_output *output, const char *path, bool force, int *descriptor,
                       ss_error *err)
{
    *output = (ss_output){.force = force};
    SS_TRY(ss_output_check(path, force, err));
    struct stat info;
    bool direct = is_stream(path), linked = lstat(path, &info) == 0 && S_ISLNK(info.st_mode);
    output->path = linked && !direct ? realpath(path, NULL) : strdup(path);
    if (output->path)
        *descriptor = direct ? open(path, O_WRONLY | O_CLOEXEC) : create_partial(output);
    if (!output->path || *descriptor < 0)
        return ss_output_finish(output, refuse(path, errno, err), err);
    return SS_OK;
}

ss_status ss_output_open(ss_output *output, const char *path, bool force, ss_error *err)
{
    int descriptor = -1;
    SS_TRY(begin(output, path, force, &descriptor, err));
    output->file = fdopen(descriptor, "wb");
    if (output->file)
        return SS_OK;
    close(descriptor);
    return ss_output_finish(output, ss_fail_memory(err), err);
}

ss_status ss_output_reserve(ss_output *output, const char *path, bool force, ss_error *err)
{
    *output = (ss_output){0};
    if (is_stream(path))
        return ss_fail(err, SS_EIO, "cannot write %s: this output needs a regular file", path);
    int descriptor = -1;
    SS_TRY(begin(output, path, force, &descriptor, err));
    close(descriptor);
    return SS_OK;
}

int ss_close_stream(FILE *file)
{
    int cause = fflush(file) != 0 ? errno : ferror(file) ? EIO : 0;
    return fclose(file) != 0 && !cause ? errno : cause;
}

/* The next two functions return 0, or an errno value on failure. */

/* The new file gets the old one's permissions, and is synced to disk before it replaces it. */
static int replace(const ss_output *output, mode_t mode)
{
    int descriptor = open(output->partial, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    fchmod(descriptor, mode & 0777); /* some file systems keep no permissions */
    int cause = fsync(descriptor) != 0 && errno != EINVAL ? errno : 0;
    close(descriptor);
    return !cause && rename(output->partial, output->path) != 0 ? errno : cause;
}

static int move_to_target(const ss_output *output)
{
    /* Unlike rename, link fails if the target has appeared meanwhile. */
    if (link(output->partial, output->path) == 0) {
        unlink(output->partial);
        return 0;
    }
    struct stat info;
    if (stat(output->path, &info) == 0)
        return output->force ? replace(output, info.st_mode) : EEXIST;
    return rename(output->partial, output->path) == 0 ? 0 : errno;
}

ss_status ss_output_finish(ss_output *output, ss_status status, ss_error *err)
{
    int cause = output->file ? ss_close_stream(output->file) : 0;
    if (status == SS_OK && !cause && output->partial)
        cause = move_to_target(output);
    if (status == SS_OK && cause)
        status = refuse(output->path, cause, err);
    if (output->partial) {
        if (status != SS_OK)
            unlink(output->partial);
        ss_temp_files_unlist(output->partial);
    }
    free(output->partial);
    free(output->path);
    *output = (ss_output){0};
    return status;
}
