#include "io/study/file.h"
#include "io/file/extension.h"

#include "io/file/output.h"
#include "io/study/tree.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool ss_is_hdf5_file(const char *path)
{
    static const char signature[] = "\211HDF\r\n\032\n";
    struct stat info;
    if (stat(path, &info) != 0 || !S_ISREG(info.st_mode))
        return false;
    char start[sizeof signature] = "";
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    bool whole = read(descriptor, start, sizeof start - 1) == sizeof start - 1;
    close(descriptor);
    return whole && strcmp(start, signature) == 0;
}

static ss_status check_readable(const char *path, ss_error *err)
{
    struct stat info;
    if (stat(path, &info) != 0 || access(path, R_OK) != 0)
        return ss_fail(err, SS_EIO, "cannot read %s: %s", path, strerror(errno));
    if (!S_ISREG(info.st_mode))
        return ss_fail(err, SS_EINPUT, "cannot read %s: a study must be a regular file", path);
    if (!ss_is_hdf5_file(path))
        return ss_fail(err, SS_EINPUT,
                       "%s is not a study (it is %s); `steerspace import` makes one from scenario "
                       "files",
                       path, info.st_size ? "not an HDF5 file" : "empty");
    return SS_OK;
}

static void free_study(ss_study *study)
{
    ss_hdf5_enter();
    ss_node_free(study->root);
    ss_node_free(study->removed);
    ss_hdf5_close(study->file);
    ss_hdf5_leave();
    for (size_t i = 0; i < SS_CACHED_CHUNKS; i++)
        free(study->chunks[i].values);
    for (size_t i = 0; i < SS_CACHED_MAPS; i++)
        ss_map_release(study->maps[i].map);
    ss_inheritances_free(study->inheritances);
    if (study->spool >= 0)
        close(study->spool);
    ss_study_lock_release(&study->lock);
    pthread_mutex_destroy(&study->mutex);
    free(study->path);
    free(study);
}

static ss_status allocate(const char *path, ss_study **out, ss_error *err)
{
    ss_study *study = calloc(1, sizeof *study);
    *out = study;
    if (!study)
        return ss_fail_memory(err);
    pthread_mutex_init(&study->mutex, NULL);
    study->spool = -1;
    study->path = strdup(path);
    study->root = calloc(1, sizeof *study->root);
    return study->path && study->root ? SS_OK : ss_fail_memory(err);
}

static ss_status free_on_failure(ss_study **out, ss_status status)
{
    if (status != SS_OK && *out) {
        free_study(*out);
        *out = NULL;
    }
    return status;
}

/* The spool file is created beside the study, because /tmp is often small or in memory. */
static ss_status begin_transaction(ss_study *study, bool force, int threads, ss_error *err)
{
    study->force = force;
    study->threads = threads > 1 ? threads : 1;
    SS_TRY(ss_output_check(study->path, force, err));
    SS_TRY(ss_study_lock_take(&study->lock, study->path, err));
    char *name = ss_hidden_sibling(study->path, "spool");
    if (!name)
        return ss_fail_memory(err);
    unlink(name); /* safe, because we hold the study's lock */
    study->spool = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    int cause = errno;
    unlink(name);
    free(name);
    if (study->spool < 0)
        return ss_fail(err, SS_EIO, "cannot write %s: %s", study->path, strerror(cause));
    return SS_OK;
}

static ss_status open_existing(const char *path, bool edit, int threads, ss_study **out,
                               ss_error *err)
{
    SS_TRY(allocate(path, out, err));
    SS_TRY(check_readable(path, err));
    if (edit)
        SS_TRY(begin_transaction(*out, true, threads, err));
    stat(path, &(*out)->opened);
    SS_TRY(ss_study_load(*out, err));
    return ss_study_check_layout(*out, err);
}

static ss_status open_new(const char *path, bool force, int threads, ss_study **out, ss_error *err)
{
    SS_TRY(allocate(path, out, err));
    struct stat info;
    if (stat(path, &info) == 0 && (S_ISCHR(info.st_mode) || S_ISFIFO(info.st_mode)))
        return ss_fail(err, SS_EIO, "cannot write %s: a study must be a regular file", path);
    SS_TRY(begin_transaction(*out, force, threads, err));
    SS_TRY(ss_study_set_text(*out, NULL, NULL, "format", "steerspace", err));
    return ss_study_set_integer(*out, NULL, NULL, "format_version", SS_STUDY_FORMAT_VERSION, err);
}

ss_status ss_study_open(const char *path, ss_study **out, ss_error *err)
{
    return free_on_failure(out, open_existing(path, false, 1, out, err));
}

ss_status ss_study_edit(const char *path, int threads, ss_study **out, ss_error *err)
{
    return free_on_failure(out, open_existing(path, true, threads, out, err));
}

ss_status ss_study_create(const char *path, bool force, int threads, ss_study **out, ss_error *err)
{
    *out = NULL;
    SS_TRY(ss_check_extension(path, ".h5", "a study in HDF5", err));
    return free_on_failure(out, open_new(path, force, threads, out, err));
}

static ss_status check_unchanged(const ss_study *study, ss_error *err)
{
    const struct stat *then = &study->opened;
    struct stat now;
    if (study->file <= 0 ||
        (stat(study->path, &now) == 0 && now.st_ino == then->st_ino &&
         now.st_size == then->st_size && now.st_mtim.tv_sec == then->st_mtim.tv_sec &&
         now.st_mtim.tv_nsec == then->st_mtim.tv_nsec))
        return SS_OK;
    return ss_fail(err, SS_EIO,
                   "cannot write %s: another program has changed it meanwhile, and those changes "
                   "would be lost",
                   study->path);
}

static ss_status write_file(ss_study *study, const char *path, ss_error *err)
{
    SS_TRY(ss_study_save(study, path, err));
    SS_TRY(ss_study_save_inherited(study, path, err));
    return check_unchanged(study, err);
}

static ss_status commit(ss_study *study, ss_error *err)
{
    SS_TRY(ss_study_check_layout(study, err));
    SS_TRY(check_unchanged(study, err));
    SS_TRY(ss_study_check_removals(study, "*", err));
    SS_TRY(ss_study_flush(study, err));
    ss_output output;
    SS_TRY(ss_output_reserve(&output, study->path, study->force, err));
    return ss_output_finish(&output, write_file(study, output.partial, err), err);
}

ss_status ss_study_close(ss_study *study, ss_status status, ss_error *err)
{
    if (!study)
        return status;
    if (status == SS_OK && study->lock.path)
        status = commit(study, err);
    free_study(study);
    return status;
}

const char *ss_study_path(const ss_study *study)
{
    return study->path;
}
