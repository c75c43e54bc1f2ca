/* A category's means and thresholds with their 95% intervals, and their columns in tables. */
#ifndef SS_STUDY_STORED_ESTIMATES_H
#define SS_STUDY_STORED_ESTIMATES_H

#include "analyze/sets/intervals.h"
#include "study/stored/category_results.h"

static inline size_t ss_category_results_population(const ss_category_results *results)
{
    return ss_study_population(results->study, results->category);
}

/* `algorithm` is as for ss_category_results_result. */

/** Estimates the measures on each set and on the rest, and in [SS_SET_COUNT] on all scenarios. */
ss_status ss_category_results_on_sets(const ss_category_results *results, const char *algorithm,
                                      ss_estimate means[SS_SET_COUNT + 1][SS_MEASURE_COUNT],
                                      ss_error *err);

/** The measures on the scenarios of each label, which is below SS_MAX_GROUPS. */
ss_status ss_category_results_on_groups(const ss_category_results *results, const char *algorithm,
                                        const uint8_t *labels,
                                        ss_estimate means[SS_MAX_GROUPS][SS_MEASURE_COUNT],
                                        ss_error *err);

ss_status ss_category_results_thresholds(const ss_category_results *results,
                                         ss_estimate thresholds[SS_SET_REST], ss_error *err);

/** How much of an estimate aligned text shows. CSV and JSON have all of it. */
typedef enum ss_shown {
    SS_SHOW_NOTHING,
    SS_SHOW_SHORT, /* the value, with short headings and whole percentages */
    SS_SHOW_VALUE,
    SS_SHOW_INTERVAL
} ss_shown;

/** Adds the REAL columns NAME, NAME_low and NAME_high. */
void ss_table_add_estimate(ss_table *table, ss_column column, ss_shown shown);
void ss_table_put_estimate(ss_table *table, ss_estimate estimate);

/** Adds those three columns for each measure, with PREFIX before its name. */
void ss_table_add_estimates(ss_table *table, const char *prefix, const char *group, ss_shown shown);
void ss_table_put_estimates(ss_table *table, const ss_estimate measures[SS_MEASURE_COUNT]);

#endif
