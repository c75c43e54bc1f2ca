/* Reads and writes the scenarios of a study file and their results. */
#ifndef SS_IO_STUDY_ROWS_SCENARIOS_H
#define SS_IO_STUDY_ROWS_SCENARIOS_H

#include "core/motion/outcome.h"
#include "io/study/rows/packed.h"

/** Appends the scenarios in `count` rows from row `first`, without planning paths. Scenarios that
 *  share a map in the file share it in memory. A large map is also shared between calls. */
ss_status ss_study_read_scenarios(ss_study *study, const char *category, size_t first, size_t count,
                                  ss_scenario_list *list, ss_error *err);

/** Fills `packed` from rows of a study, and checks them by building their scenarios. */
ss_status ss_study_read_checked(ss_study *study, const char *category, size_t first, size_t count,
                                ss_packed *packed, ss_error *err);

/** A block holds at most this many scenarios, whose costs add up to at most this much. */
enum { SS_BLOCK_SCENARIOS = 512, SS_BLOCK_COST = 8192 };

/** Estimates the memory and time that a scenario takes. A small one costs its number of agents. */
size_t ss_scenario_cost(size_t agents, size_t obstacles);

/** Gets the number of rows in the block that starts at row `first`, which must exist: at least one,
 *  and otherwise as many as the limits above allow. */
ss_status ss_study_block_size(ss_study *study, const char *category, size_t first, size_t *count,
                              ss_error *err);

/** Finds a scenario's row by its index. Fails with SS_EUSAGE and the index range if it is
 *  absent. */
ss_status ss_study_find_row(ss_study *study, const char *category, int64_t index, size_t *row,
                            ss_error *err);

/** Appends planned scenarios to a category that this transaction added; their indices must rise.
 *  Equal maps are stored once. One thread at a time. */
ss_status ss_study_append_scenarios(ss_study *study, const char *category,
                                    ss_scenario *const *scenarios, size_t count, ss_error *err);

/** Appends rows to results/ALGORITHM. To replace results, call ss_study_outdate first. By the close
 *  there must be a row for each scenario. */
ss_status ss_study_append_outcomes(ss_study *study, const char *category, const char *algorithm,
                                   const ss_outcome *outcomes, size_t count, ss_error *err);

/** Likewise for outcomes[repeats][count]. With two repeats or more, it also stores repeat_NAME. */
ss_status ss_study_append_repeats(ss_study *study, const char *category, const char *algorithm,
                                  const ss_outcome *outcomes, size_t count, size_t repeats,
                                  ss_error *err);

/** "results/ALGORITHM/repeat_NAME". */
ss_name ss_repeat_result_name(const char *algorithm, ss_result result);

/** How many repeats of each scenario an algorithm's results have: 1 if none are stored. */
size_t ss_study_repeat_count(ss_study *study, const char *category, const char *algorithm);

#endif
