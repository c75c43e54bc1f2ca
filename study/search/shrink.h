/* Reducing a failing scenario to the agents and obstacles that make it fail (docs/search.md). */
#ifndef SS_STUDY_SEARCH_SHRINK_H
#define SS_STUDY_SEARCH_SHRINK_H

#include "core/scenario/scenario.h"
#include "core/text/table.h"
#include "sim/algorithm.h"

#include <steerspace/judge.h>

/** What ss_shrink needs for its picture, which cannot be drawn from this floor. */
typedef struct ss_shrink_drawer {
    ss_status (*check)(const char *picture, bool force, ss_error *err);
    /** Draws a panel for the run of each algorithm. */
    ss_status (*draw)(const ss_scenario *scenario, const char *title,
                      const ss_algorithm_list *algorithms, const ss_shrink_options *options,
                      const ss_observer *observer, ss_error *err);
} ss_shrink_drawer;

/** ss_shrink, whose arguments have been checked. */
ss_status ss_shrink_file(const char *path, const char *output, const ss_shrink_options *given,
                         const ss_shrink_drawer *drawer, const ss_observer *observer,
                         ss_table **table, ss_error *err);

#endif
