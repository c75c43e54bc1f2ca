/* Running algorithms on the repeats of scenarios (see ss_scenario_repeat). */
#ifndef SS_STUDY_PARALLEL_REPEAT_RUNS_H
#define SS_STUDY_PARALLEL_REPEAT_RUNS_H

#include "core/motion/outcome.h"
#include "sim/algorithm.h"

/** The repeats numbered `first` to first + count - 1. A study stores those from 0, so any from
 *  SS_MAX_REPEATS on are independent of all that it can hold. */
typedef struct ss_repeats {
    uint64_t seed;
    const char *category;
    uint64_t first;
    size_t count;
} ss_repeats;

/** Fills outcomes[algorithms][repeats][count] for planned scenarios. Each repeat is planned once
 *  for all algorithms. `threads` and the observer are as for ss_simulate_batch. */
ss_status ss_simulate_repeats(ss_scenario *const *scenarios, size_t count, ss_repeats repeats,
                              const ss_algorithm_list *algorithms, int threads,
                              const ss_observer *observer, ss_outcome *outcomes, ss_error *err);

/** A result's mean over the repeats of one scenario, given one algorithm's
 * outcomes[repeats][count]. It has the same bits as ss_result_means gives once they are stored. */
double ss_repeats_mean(const ss_outcome *outcomes, size_t count, size_t repeats, size_t scenario,
                       ss_result result);

#endif
