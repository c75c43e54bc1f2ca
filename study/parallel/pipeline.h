/* Computing many blocks in parallel while storing them in order, in bounded memory. */
#ifndef SS_STUDY_PARALLEL_PIPELINE_H
#define SS_STUDY_PARALLEL_PIPELINE_H

#include "study/parallel/block.h"
#include "study/parallel/team.h"

typedef struct ss_task {
    size_t part;           /* which category or file */
    size_t first, count;   /* its scenarios */
    bool uses_all_threads; /* true for a large crowd */
} ss_task;

typedef struct ss_pipeline {
    const char *activity; /* for progress, such as "simulating" */
    const ss_task *tasks;
    size_t first_task, task_count; /* tasks before first_task are already stored */
    int threads;
    const ss_observer *observer;
    const ss_team *team; /* or NULL */
    ss_study *study;     /* compressed between tasks; NULL for a follower */
    void *context;
    /** Fills an empty block, on any thread. The observer holds warnings back until the block is
     *  stored, and its progress callback returns false if the work should stop. */
    ss_status (*work)(void *context, const ss_task *task, int threads, const ss_observer *observer,
                      ss_block *block, ss_error *err);
    /** Called in the tasks' order, one at a time, so it should do little more than copy. */
    ss_status (*store)(void *context, const ss_task *task, ss_block *block, ss_error *err);
} ss_pipeline;

/** If tasks fail, the error is that of the earliest, on any number of threads. */
ss_status ss_pipeline_run(const ss_pipeline *pipeline, ss_error *err);

/** Sends the warnings held in a block to the observer. */
void ss_block_warn(const ss_block *block, const ss_observer *observer);

/** Calls `work` for 0 to count - 1 in parallel. Returns the error of the lowest failing index. */
ss_status ss_for_each(size_t count, int threads,
                      ss_status (*work)(void *context, size_t place, ss_error *err), void *context,
                      ss_error *err);

#endif
