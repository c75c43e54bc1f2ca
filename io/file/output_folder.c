#include "io/file/output_folder.h"

#include "core/base/array.h"
#include "io/file/output.h"
#include "io/file/temp_files.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct path_text {
    char text[PATH_MAX + 32];
} path_text;

static ss_status refuse(const char *path, int cause, ss_error *err)
{
    return ss_fail(err, SS_EIO, "cannot write %s: %s", path, strerror(cause));
}

static ss_status join(const char *folder, const char *name, path_text *path, ss_error *err)
{
    if (!*name || strchr(name, '/') || strcmp(name, ".") == 0 || strcmp(name, "..") == 0)
        return ss_fail(err, SS_EINPUT, "'%s' cannot name a file in %s", name, folder);
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    if (snprintf(path->text, sizeof path->text, "%s%s%s", folder, slash, name) >= PATH_MAX)
        return refuse(folder, ENAMETOOLONG, err);
    return SS_OK;
}

/* The staging path of a new file (kind 'n'), or of the old file that it replaces (kind 'o'). */
static path_text staged(const ss_output_folder *folder, char kind, size_t place)
{
    path_text path;
    snprintf(path.text, sizeof path.text, "%s/%c%zu", folder->staging, kind, place);
    return path;
}

static ss_status make_folder(ss_output_folder *folder, const char *path, ss_error *err)
{
    struct stat info;
    if (stat(path, &info) == 0)
        return S_ISDIR(info.st_mode) ? SS_OK : refuse(path, ENOTDIR, err);
    char *copy = strdup(path);
    if (!copy || !SS_RESERVE(folder->made, folder->made_capacity, folder->made_count + 1)) {
        free(copy);
        return ss_fail_memory(err);
    }
    folder->made[folder->made_count++] = copy;
    return mkdir(path, 0777) == 0 ? SS_OK : refuse(path, errno, err);
}

ss_status ss_folder_open(ss_output_folder *folder, const char *path, bool force, ss_error *err)
{
    *folder = (ss_output_folder){.path = path, .force = force};
    ss_temp_files_begin_unlisted();
    if (!*path)
        return ss_fail(err, SS_EUSAGE, "the name of the output folder is empty");
    path_text staging;
    SS_TRY(join(path, ".steerspace-partial-XXXXXX", &staging, err));
    for (char *slash = staging.text; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        SS_TRY(make_folder(folder, staging.text, err));
        *slash = '/';
    }
    folder->staging = strdup(staging.text);
    if (!folder->staging)
        return ss_fail_memory(err);
    return mkdtemp(folder->staging) ? SS_OK : refuse(path, errno, err);
}

static ss_status end_file(ss_output_folder *folder, ss_status status, ss_error *err)
{
    if (!folder->file)
        return status;
    int cause = ss_close_stream(folder->file);
    folder->file = NULL;
    return status == SS_OK && cause ? refuse(folder->targets[folder->place], cause, err) : status;
}

static ss_status append_to(ss_output_folder *folder, size_t place, ss_error *err)
{
    folder->place = place;
    folder->file = fopen(staged(folder, 'n', place).text, "abe");
    return folder->file ? SS_OK : refuse(folder->targets[place], errno, err);
}

static ss_status make_subfolder(ss_output_folder *folder, const char *subfolder, path_text *path,
                                ss_error *err)
{
    struct stat info;
    SS_TRY(join(folder->path, subfolder, path, err));
    if (lstat(path->text, &info) == 0 && S_ISLNK(info.st_mode))
        return ss_fail(err, SS_EIO, "%s is a link, which could lead out of %s", path->text,
                       folder->path);
    return make_folder(folder, path->text, err);
}

/* A link counts as a file: it is replaced, never followed. */
static ss_status check_target(const ss_output_folder *folder, const char *path, bool *exists,
                              ss_error *err)
{
    struct stat info;
    *exists = lstat(path, &info) == 0;
    if (!*exists)
        return errno == ENOENT ? SS_OK : refuse(path, errno, err);
    if (S_ISDIR(info.st_mode))
        return refuse(path, EISDIR, err);
    return folder->force
               ? SS_OK
               : ss_fail(err, SS_EIO, "%s already exists; use --force to replace it", path);
}

ss_status ss_folder_begin_file(ss_output_folder *folder, const char *subfolder, const char *name,
                               ss_error *err)
{
    path_text inner, target;
    bool exists = false;
    SS_TRY(end_file(folder, SS_OK, err));
    if (subfolder)
        SS_TRY(make_subfolder(folder, subfolder, &inner, err));
    SS_TRY(join(subfolder ? inner.text : folder->path, name, &target, err));
    SS_TRY(check_target(folder, target.text, &exists, err));
    if (!SS_RESERVE(folder->targets, folder->capacity, folder->count + 1))
        return ss_fail_memory(err);
    folder->targets[folder->count] = strdup(target.text);
    if (!folder->targets[folder->count])
        return ss_fail_memory(err);
    return append_to(folder, folder->count++, err);
}

ss_status ss_folder_resume_first_file(ss_output_folder *folder, ss_error *err)
{
    SS_TRY(end_file(folder, SS_OK, err));
    return append_to(folder, 0, err);
}

static ss_status put_in_place(const ss_output_folder *folder, size_t place, ss_error *err)
{
    const char *target = folder->targets[place];
    bool exists = false;
    SS_TRY(check_target(folder, target, &exists, err));
    if ((exists && rename(target, staged(folder, 'o', place).text) != 0) ||
        rename(staged(folder, 'n', place).text, target) != 0)
        return refuse(target, errno, err);
    return SS_OK;
}

static void roll_back(const ss_output_folder *folder, size_t place, bool placed)
{
    const char *target = folder->targets[place];
    unlink(placed ? target : staged(folder, 'n', place).text);
    rename(staged(folder, 'o', place).text, target); /* if there was one */
}

ss_status ss_folder_finish(ss_output_folder *folder, ss_status status, ss_error *err)
{
    size_t placed = 0;
    status = end_file(folder, status, err);
    while (status == SS_OK && placed < folder->count) {
        status = put_in_place(folder, placed, err);
        placed += status == SS_OK;
    }
    for (size_t i = folder->count; i-- > 0;) {
        if (status != SS_OK)
            roll_back(folder, i, i < placed);
        else if (folder->force)
            unlink(staged(folder, 'o', i).text);
        free(folder->targets[i]);
    }
    if (folder->staging)
        rmdir(folder->staging);
    for (size_t i = folder->made_count; i-- > 0;) {
        if (status != SS_OK)
            rmdir(folder->made[i]);
        free(folder->made[i]);
    }
    if (folder->path)
        ss_temp_files_end_unlisted();
    free(folder->made);
    free(folder->targets);
    free(folder->staging);
    *folder = (ss_output_folder){0};
    return status;
}
