/* The tables of an analysis. Each kind of table sets up its columns, then adds rows by category. */
#ifndef SS_STUDY_TABLES_ANALYSIS_TABLE_H
#define SS_STUDY_TABLES_ANALYSIS_TABLE_H

#include "study/stored/category_results.h"

typedef struct ss_table_kind {
    const char *name;
    bool needs_sets, needs_complexity;
    /** A stepper's robots get rows too, as in release 1.0, with a note that they do not compare. */
    bool lists_robots;
    /** Adds the columns, the title and notes. */
    void (*begin)(ss_table *table);
    ss_status (*add_rows)(const ss_category_results *results, ss_table *table, ss_error *err);
    /** If set, replaces add_rows. It is called with NULL for the panel, then for each algorithm. */
    ss_status (*add_algorithm)(const ss_category_results *results, const char *algorithm,
                               ss_table *table, ss_error *err);
    /** If set, replaces all three, for a table that also sums over the categories. `wanted` has a
     *  flag for each of the study's. */
    ss_status (*fill)(ss_study *study, const bool *wanted, ss_table *table, ss_error *err);
} ss_table_kind;

extern const ss_table_kind ss_summary_table, ss_means_table, ss_thresholds_table, ss_sets_table,
    ss_clusters_table, ss_feature_clusters_table, ss_correlations_table, ss_outcomes_table,
    ss_families_table, ss_leaderboard_table, ss_robots_table;

/** An unknown name is SS_EUSAGE, with a suggestion. */
ss_status ss_table_kind_find(const char *name, const ss_table_kind **kind, ss_error *err);

/** The table that `analyze` gives by default: the leaderboard of a hard set, that of the robots if
 *  there are no other results, or else the summary. */
const ss_table_kind *ss_default_table_kind(ss_study *study);

/** Whether any category has what the kind needs. */
bool ss_table_kind_applies(const ss_table_kind *kind, ss_study *study);

/** `categories` is a list with commas, or NULL for all. A category that lacks what the kind needs
 * is left out, with a note; if all do, the error says which command makes it. */
ss_status ss_table_kind_make(const ss_table_kind *kind, ss_study *study, const char *categories,
                             const ss_observer *observer, ss_table **table, ss_error *err);

/** Makes the summary table of a study, in any open mode. For each category that has sets, it gives
 *  the thresholds, and each algorithm's measures on FAIL, CHALLENGE and the rest. */
ss_status ss_analysis_summary(ss_study *study, ss_table **table, ss_error *err);

#endif
