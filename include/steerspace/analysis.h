/* Reading the tables of an analysed study, and ranking scenarios (docs/analysis.md). In both calls
 * `observer` may be NULL. Free *table with ss_table_free. */
#ifndef STEERSPACE_ANALYSIS_H
#define STEERSPACE_ANALYSIS_H

#include <steerspace/table.h>

/** Reads one table of an analysed study: "summary", "means", "thresholds", "held-out", "stability",
 *  "sets", "clusters", "feature-clusters", "correlations", "outcomes", "families", "robots",
 * "behaviours" or "leaderboard". A NULL name gives the leaderboard of a hard set, or else the
 * summary. `categories` is a comma-separated list, or NULL for all. */
SS_API ss_status ss_analysis_table(const char *study, const char *name, const char *categories,
                                   const ss_observer *observer, ss_table **table, ss_error *err);

/** Start from ss_rank_defaults(). */
typedef struct ss_rank_options {
    size_t size;            /**< of this struct, so that later versions can add to it */
    const char *by;         /**< "complexity" (NULL), "predicted", or a feature such as "f_ci" */
    const char *categories; /**< in studies: comma-separated names, or NULL for all */
    const char *paths;      /**< "exact" or "grid"; NULL: a study's stored features, else exact */
    size_t top;             /**< keep only this many rows, which bounds the memory; 0: all */
    int threads;            /**< 0: all */
    size_t agents;          /**< rows of a MovingAI .scen in each scenario; 0: ten */
    /** A file from ss_train. NULL: a single study's stored predictions, else the built-in model. */
    const char *model;
} ss_rank_options;

static inline ss_rank_options ss_rank_defaults(void)
{
    ss_rank_options options = {sizeof options, NULL, NULL, NULL, 0, 0, 0, NULL};
    return options;
}

/** Ranks the scenarios of any mix of studies and scenario files, the most complex first. With
 *  several files, the observer gets a warning for each that is refused. The call then fails, but
 *  *table still holds the other files' scenarios, if any. `options` may be NULL. */
SS_API ss_status ss_rank(const char *const *files, size_t file_count,
                         const ss_rank_options *options, const ss_observer *observer,
                         ss_table **table, ss_error *err);

#endif
