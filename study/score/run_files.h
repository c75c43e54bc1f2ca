/* Listing the trajectory files in a folder, and matching their names to scenarios. */
#ifndef SS_STUDY_SCORE_RUN_FILES_H
#define SS_STUDY_SCORE_RUN_FILES_H

#include "core/base/error.h"

typedef struct ss_run_file {
    char *path;
    char *category; /* "" if the name is neither CATEGORY/INDEX.ext nor CATEGORY-INDEX.ext */
    int64_t index;  /* -1 in that case */
    bool claimed;
} ss_run_file;

/** Starts as {0}. */
typedef struct ss_run_files {
    ss_run_file *items; /* by category, index and path */
    size_t count, capacity;
} ss_run_files;

bool ss_is_folder(const char *path);

/** Lists the files with a trajectory extension in a folder and its direct subfolders, or the one
 * file at `path`. With `indices_only`, all categories are "". Fails if it finds no file. */
ss_status ss_run_files_list(const char *path, bool indices_only, ss_run_files *files,
                            ss_error *err);

/** Marks a scenario's file as claimed. *file is NULL if there is none. Fails if there are two. */
ss_status ss_run_files_claim(ss_run_files *files, const char *category, int64_t index,
                             const ss_run_file **file, ss_error *err);

void ss_run_files_free(ss_run_files *files);

#endif
