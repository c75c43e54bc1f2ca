#include "study/score/run_files.h"

#include "core/base/array.h"
#include "core/text/name_list.h"
#include "core/text/number.h"
#include "io/trajectory/file.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Removes the last extension, and ".gz" after it. Returns that extension without its dot, or "". */
static const char *cut_extension(char *name)
{
    char *dot = strrchr(name, '.');
    if (dot && strcasecmp(dot, ".gz") == 0) {
        *dot = '\0';
        dot = strrchr(name, '.');
    }
    if (dot)
        *dot = '\0';
    return dot ? dot + 1 : "";
}

/* Scenarios are XML too, so there the content decides. */
static bool is_trajectory_file(const char *path)
{
    static const char *const extensions[] = {"csv",  "tsv",    "txt", "rec",  "h5",
                                             "hdf5", "sqlite", "db",  "traj", "ndjson"};
    char name[NAME_MAX + 1];
    snprintf(name, sizeof name, "%s", basename(path));
    const char *extension = cut_extension(name);
    return ss_is_one_of(extension, extensions, SS_COUNT(extensions)) ||
           (strcasecmp(extension, "xml") == 0 && ss_is_marked_trajectory(path));
}

bool ss_is_folder(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && S_ISDIR(info.st_mode);
}

/* `folder` is the name of the folder that holds the file. */
static ss_status add_file(ss_run_files *files, const char *path, const char *folder,
                          bool indices_only, ss_error *err)
{
    char stem[NAME_MAX + 1];
    snprintf(stem, sizeof stem, "%s", basename(path));
    cut_extension(stem);
    char *dash = strrchr(stem, '-');
    if (dash)
        *dash = '\0';
    int64_t index = 0;
    bool named = ss_parse_integer(dash ? dash + 1 : stem, &index);
    const char *category = !named || indices_only ? "" : dash ? stem : folder;
    if (!SS_RESERVE(files->items, files->capacity, files->count + 1))
        return ss_fail_memory(err);
    ss_run_file *added = &files->items[files->count++];
    *added = (ss_run_file){strdup(path), strdup(category), named ? index : -1, false};
    return added->path && added->category ? SS_OK : ss_fail_memory(err);
}

static ss_status add_folder(ss_run_files *files, const char *path, const char *name, int depth,
                            bool indices_only, ss_error *err)
{
    DIR *folder = opendir(path);
    if (!folder)
        return ss_fail(err, SS_EIO, "cannot read %s: %s", path, strerror(errno));
    ss_status status = SS_OK;
    for (const struct dirent *entry; status == SS_OK && (entry = readdir(folder));) {
        char *inner = NULL;
        if (entry->d_name[0] == '.')
            continue;
        if (asprintf(&inner, "%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/",
                     entry->d_name) < 0) {
            status = ss_fail_memory(err);
            break;
        }
        if (!ss_is_folder(inner) && is_trajectory_file(inner))
            status = add_file(files, inner, name, indices_only, err);
        else if (depth > 0 && ss_is_folder(inner))
            status = add_folder(files, inner, entry->d_name, depth - 1, indices_only, err);
        free(inner);
    }
    closedir(folder);
    return status;
}

static int compare_names(const ss_run_file *file, const char *category, int64_t index)
{
    int order = strcmp(file->category, category);
    return order ? order : (file->index > index) - (file->index < index);
}

static int by_name(const void *a, const void *b)
{
    const ss_run_file *first = a, *second = b;
    int order = compare_names(first, second->category, second->index);
    return order ? order : strcmp(first->path, second->path);
}

ss_status ss_run_files_list(const char *path, bool indices_only, ss_run_files *files, ss_error *err)
{
    char full[PATH_MAX]; /* has the folder's name, even if `path` is "." */
    if (!realpath(path, full))
        return ss_fail(err, SS_EIO, "cannot read %s: %s", path, strerror(errno));
    if (!ss_is_folder(path)) {
        *basename(full) = '\0';
        full[strlen(full) - 1] = '\0';
        return add_file(files, path, basename(full), indices_only, err);
    }
    SS_TRY(add_folder(files, path, basename(full), 1, indices_only, err));
    if (files->count == 0)
        return ss_fail(err, SS_EINPUT,
                       "%s holds no file that ends in .csv, .tsv, .txt, .rec, .h5, .hdf5, .sqlite, "
                       ".db, .traj or .ndjson, with or without .gz, and no XML from SUMO",
                       path);
    qsort(files->items, files->count, sizeof *files->items, by_name);
    return SS_OK;
}

ss_status ss_run_files_claim(ss_run_files *files, const char *category, int64_t index,
                             const ss_run_file **file, ss_error *err)
{
    ss_run_file *at = files->items, *end = at + files->count;
    for (size_t span = files->count; span > 0; span /= 2)
        if (compare_names(&at[span / 2], category, index) < 0) {
            at += span / 2 + 1;
            span--;
        }
    *file = NULL;
    if (at == end || compare_names(at, category, index) != 0)
        return SS_OK;
    if (at + 1 < end && compare_names(at + 1, category, index) == 0)
        return ss_fail(err, SS_EINPUT, "%s and %s are runs of the same scenario; remove one",
                       at->path, at[1].path);
    at->claimed = true;
    *file = at;
    return SS_OK;
}

void ss_run_files_free(ss_run_files *files)
{
    for (size_t i = 0; i < files->count; i++) {
        free(files->items[i].path);
        free(files->items[i].category);
    }
    free(files->items);
    *files = (ss_run_files){0};
}
