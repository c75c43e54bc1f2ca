/* The repeats that a study has stored, and each scenario's means over them. */
#ifndef SS_STUDY_STORED_REPEATS_H
#define SS_STUDY_STORED_REPEATS_H

#include "io/study/rows/scenarios.h"
#include "study/parallel/repeat_runs.h"

/** The repeats that a new algorithm meets in a category: as many as any algorithm has, drawn from
 *  the category's seed. The seed is 1 without a study, and for an import. */
ss_repeats ss_stored_repeats(ss_study *study, const char *category);

/** Makes a repeat of a planned scenario, as `simulate` does. `study` and `category` are NULL for a
 *  scenario file. */
ss_status ss_stored_repeat_make(ss_study *study, const char *category, const ss_scenario *scenario,
                                uint64_t number, ss_scenario **repeat, ss_error *err);

/** Runs an algorithm on planned scenarios of a category, with as many repeats as its stored results
 *  have, numbered from `first`. Free *outcomes, which is [*repeats][count], even on failure. */
ss_status ss_simulate_as_stored(ss_study *study, const char *category, ss_algorithm *algorithm,
                                ss_scenario *const *scenarios, size_t count, uint64_t first,
                                int threads, ss_outcome **outcomes, size_t *repeats, ss_error *err);

/** Whether the result is stored. Studies from release 1.0 lack `clean` and `deepest`. */
bool ss_has_result(ss_study *study, const char *category, const char *algorithm, ss_result result);

/** Reads values[scenarios][*repeats]. *repeats is 1 for a result that is not stored by repeat. The
 *  values of an optional result that is missing are NAN. Free *values. */
ss_status ss_result_read(ss_study *study, const char *category, const char *algorithm,
                         ss_result result, double **values, size_t *repeats, ss_error *err);

/** Likewise, but gives each scenario's mean over its repeats, or over the first `most` of them. */
ss_status ss_result_means(ss_study *study, const char *category, const char *algorithm,
                          ss_result result, size_t most, double **means, ss_error *err);

/** Adds notes on how many repeats the algorithm's figures rest on, and on a missing `clean`. */
void ss_note_repeats(ss_study *study, const char *category, const char *algorithm, ss_table *table);

#endif
