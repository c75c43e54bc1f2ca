/* Deciding whether candidates are hard: each is run again and again until too many runs are
 * clean. */
#ifndef SS_STUDY_CURATE_TRIAL_H
#define SS_STUDY_CURATE_TRIAL_H

#include "core/motion/outcome.h"
#include "core/text/name_list.h"
#include "sim/algorithm.h"

/** How one algorithm has done on the candidates of one category. */
typedef struct ss_clean_tally {
    uint64_t runs, clean;
} ss_clean_tally;

/** One candidate's runs. The caller sets the first two members and zeroes the others. */
typedef struct ss_trial {
    ss_scenario *scenario; /* planned; not owned */
    size_t category;       /* its place in the plan's `categories` */
    uint32_t runs, clean;
    ss_outcome first; /* of its first run */
    bool is_hard;     /* it had all its runs, and few enough were clean */
} ss_trial;

typedef struct ss_trial_plan {
    const ss_algorithm_list *algorithms;
    const ss_name *categories;
    size_t category_count;
    ss_clean_tally *tallies; /* [category_count][algorithm count], over all calls */
    uint64_t seed;
    int threads;
    const ss_observer *observer; /* asked only whether to stop */
} ss_trial_plan;

/** Runs the algorithms in turn on each candidate, and stops as soon as more than one of its runs
 *  in nine has been clean. A hard candidate lasts 18 runs, and at least two of each algorithm.
 *  The algorithm that has rejected most candidates of the category for its cost goes first. Each
 *  run is on a repeat of its own, with a number that no study stores. */
ss_status ss_trials_run(const ss_trial_plan *plan, ss_trial *trials, size_t count, ss_error *err);

#endif
