/* A job is one pass over a study's scenarios. It generates or reads each block, plans its paths
 * once, then rates and simulates it as requested. `run` and the single stages all use a job. */
#ifndef SS_STUDY_JOB_JOB_H
#define SS_STUDY_JOB_JOB_H

#include "complexity/model/model.h"
#include "gen/spec/category.h"
#include "io/study/rows/journal.h"
#include "sim/algorithm.h"
#include "study/parallel/pipeline.h"
#include "study/parallel/repeat_runs.h"
#include "study/source/rating.h"

#include <steerspace/study.h>

typedef struct ss_job_part {
    const char *name;
    ss_category *recipe; /* owned; NULL if the scenarios are in the study */
    size_t first, count; /* indices to generate, or rows to read */
    bool rate;
    int64_t *indices; /* owned; NULL, or the indices to generate, which `first` then indexes */
} ss_job_part;

typedef struct ss_job {
    ss_study_options options; /* with `threads` at least 1 */
    const ss_observer *observer;
    ss_study *study;    /* NULL for a follower (study/parallel/team.h) that generates */
    ss_job_part *parts; /* the categories */
    size_t part_count, part_capacity;
    ss_rating rating;
    ss_model *model; /* owned; predicts for the parts that are rated */
    ss_algorithm_list algorithms;
    ss_repeats *repeats; /* for each part, while ss_job_run runs */
    ss_journal journal;  /* if open, its blocks are stored first, and new blocks are added */
    ss_bytes record;
    bool solo; /* ignore any team, because only this process has the job's input */
} ss_job;

/** Begins a stage: copies the caller's options, of any version, and sets *table to NULL. */
ss_job ss_job_begin(const ss_study_options *options, const ss_observer *observer, ss_table **table);

/** Ends a stage: closes the study as ss_study_close does, and frees the job, and *table on failure.
 *  The journal is kept only if a run with `resume` failed after finishing a block. */
ss_status ss_job_end(ss_job *job, ss_status status, ss_table **table, ss_error *err);

/** Takes ownership of the part's recipe, even on failure. */
ss_status ss_job_add_part(ss_job *job, ss_job_part part, ss_error *err);

/** Adds a part for each category of `study` that the options name, in the study's order. */
ss_status ss_job_add_stored_parts(ss_job *job, ss_study *study, ss_error *err);

/** These set the job's rating and model, and its algorithms, from its options. */
ss_status ss_job_parse_rating(ss_job *job, ss_error *err);
ss_status ss_job_parse_algorithms(ss_job *job, ss_error *err);

/** Runs the job and stores its output, including the weights and scores but not the analysis. */
ss_status ss_job_run(ss_job *job, const char *activity, ss_error *err);

#endif
