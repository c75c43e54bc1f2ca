/* The scenarios of a study file, and their results. */
#ifndef SS_IO_STUDY_ROWS_SCENARIOS_H
#define SS_IO_STUDY_ROWS_SCENARIOS_H

#include "core/motion/outcome.h"
#include "io/study/rows/packed.h"

/** Appends the scenarios in `count` rows from row `first`, not yet planned. Those that share a map
 *  in the file share it in memory; a large map is also shared from call to call. */
ss_status ss_study_read_scenarios(ss_study *study, const char *category, size_t first, size_t count,
                                  ss_scenario_list *list, ss_error *err);

/** Fills `packed` from rows that are checked as thoroughly as by building their scenarios. */
ss_status ss_study_read_checked(ss_study *study, const char *category, size_t first, size_t count,
                                ss_packed *packed, ss_error *err);

/** A block holds at most this many scenarios, whose costs add up to at most this much. */
enum { SS_BLOCK_SCENARIOS = 512, SS_BLOCK_COST = 8192 };

/** A rough measure of the memory and time that a scenario takes: for a small one, its agents. */
size_t ss_scenario_cost(size_t agents, size_t obstacles);

/** How many rows from `first` (below the scenario count) make a block: at least one, and few
 *  enough for memory however large the scenarios are. */
ss_status ss_study_block_size(ss_study *study, const char *category, size_t first, size_t *count,
                              ss_error *err);

/** The row of the scenario with that index. If there is none: SS_EUSAGE, saying which there are. */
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

#endif
