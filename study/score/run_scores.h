/* The scores of many runs: their tables, and storing them in a study. */
#ifndef SS_STUDY_SCORE_RUN_SCORES_H
#define SS_STUDY_SCORE_RUN_SCORES_H

#include "io/study/file.h"
#include "study/score/scoring.h"

typedef struct ss_scored_run {
    const char *category; /* NULL outside a study */
    int64_t index;        /* of its scenario; -1 with none */
    size_t row;           /* in its category */
    const char *path;     /* NULL if the scenario has no file */
    ss_run_score score;
    bool overran; /* it was cut off at the time limit before all agents arrived */
    char *name;   /* if its file has several runs; else NULL; owned */
    /** While its file is being scored: the file's further runs, which it owns. */
    struct ss_scored_run *further;
    size_t further_count;
} ss_scored_run;

/** Starts as {0}. The runs of a category are adjacent. */
typedef struct ss_scored_runs {
    ss_scored_run *items;
    size_t count, capacity;
} ss_scored_runs;

/** "CATEGORY/INDEX", or the index alone. */
ss_name ss_scored_run_name(const ss_scored_run *run);

/** A row for each run. `with_passed` adds a column for whether it meets the requirement. */
ss_status ss_runs_table(const ss_scored_runs *runs, bool with_passed, ss_table **table,
                        ss_error *err);

/** Stores the runs in a study that is being edited, and gives a row for each category. Each
 *  category must have a run for every scenario. */
ss_status ss_runs_store(const ss_scored_runs *runs, ss_study *study, const char *algorithm,
                        bool force, ss_table **table, ss_error *err);

#endif
