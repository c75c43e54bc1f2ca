/* The trajectory files in a folder, and the scenarios that their names stand for. */
#ifndef SS_STUDY_SCORE_RUN_FILES_H
#define SS_STUDY_SCORE_RUN_FILES_H

#include "core/base/error.h"

typedef struct ss_run_file {
    char *path;
    char *category; /* "" if the name is neither CATEGORY/INDEX.ext nor CATEGORY-INDEX.ext */
    int64_t index;  /* -1 likewise */
    bool claimed;
} ss_run_file;

/** Starts as {0}. */
typedef struct ss_run_files {
    ss_run_file *items; /* by category, index and path */
    size_t count, capacity;
} ss_run_files;

/** Lists the files with a trajectory's extension in a folder and the folders in it, or else the one
 *  file at `path`. With `indices_only`, all categories are "". Fails if there is none. */
ss_status ss_run_files_list(const char *path, bool indices_only, ss_run_files *files,
                            ss_error *err);

/** Claims the scenario's file; *file is NULL if it has none. Fails if it has two. */
ss_status ss_run_files_claim(ss_run_files *files, const char *category, int64_t index,
                             const ss_run_file **file, ss_error *err);

void ss_run_files_free(ss_run_files *files);

#endif
