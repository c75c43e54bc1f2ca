#include "study/stored/estimates.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>

static ss_value_domain domain_of(const ss_category_results *results, int measure)
{
    static const ss_value_domain domains[SS_MEASURE_COUNT] = {SS_DOMAIN_UNIT, SS_DOMAIN_SHARE,
                                                              SS_DOMAIN_COUNT, SS_DOMAIN_SHARE};
    bool has_repeats = ss_stored_repeats(results->study, results->category).count > 1;
    return has_repeats && domains[measure] == SS_DOMAIN_SHARE ? SS_DOMAIN_REPEATED
                                                              : domains[measure];
}

ss_status ss_category_results_on_sets(const ss_category_results *results, const char *algorithm,
                                      ss_estimate means[SS_SET_COUNT + 1][SS_MEASURE_COUNT],
                                      ss_error *err)
{
    for (int measure = 0; measure < SS_MEASURE_COUNT; measure++) {
        double *values = NULL;
        SS_TRY(ss_category_results_result(results, algorithm, ss_measure_results[measure], &values,
                                          err));
        ss_estimate on_sets[SS_SET_COUNT];
        ss_tally all = {0};
        ss_estimate_on_sets(values, results->labels, results->count, &results->sets,
                            ss_category_results_population(results), domain_of(results, measure),
                            on_sets);
        ss_tally_groups(values, NULL, results->count, &all);
        free(values);
        for (int set = 0; set < SS_SET_COUNT; set++)
            means[set][measure] = on_sets[set];
        means[SS_SET_COUNT][measure] = ss_estimate_within(&all, domain_of(results, measure));
    }
    return SS_OK;
}

ss_status ss_category_results_on_groups(const ss_category_results *results, const char *algorithm,
                                        const uint8_t *labels,
                                        ss_estimate means[SS_MAX_GROUPS][SS_MEASURE_COUNT],
                                        ss_error *err)
{
    for (int measure = 0; measure < SS_MEASURE_COUNT; measure++) {
        double *values = NULL;
        SS_TRY(ss_category_results_result(results, algorithm, ss_measure_results[measure], &values,
                                          err));
        ss_tally groups[SS_MAX_GROUPS] = {0};
        ss_tally_groups(values, labels, results->count, groups);
        free(values);
        for (int group = 0; group < SS_MAX_GROUPS; group++)
            means[group][measure] = ss_estimate_within(&groups[group], domain_of(results, measure));
    }
    return SS_OK;
}

ss_status ss_category_results_thresholds(const ss_category_results *results,
                                         ss_estimate thresholds[SS_SET_REST], ss_error *err)
{
    double *quality = NULL;
    SS_TRY(ss_category_results_result(results, NULL, SS_RESULT_QUALITY, &quality, err));
    gsl_sort(quality, 1, results->count);
    for (int set = 0; set < SS_SET_REST; set++) {
        thresholds[set] = ss_estimate_quantile(
            quality, results->count, ss_category_results_population(results), ss_set_percents[set]);
        /* An extract may lack the lowest scenarios, or have newer results than its sets. */
        if (thresholds[set].value != results->sets.threshold[set])
            thresholds[set] = (ss_estimate){results->sets.threshold[set], NAN, NAN};
    }
    free(quality);
    return SS_OK;
}

void ss_table_add_estimate(ss_table *table, ss_column column, ss_shown shown)
{
    static const char *const ends[] = {"low", "high"};
    const char *stem = column.name;
    column.type = SS_COLUMN_REAL;
    column.data_only = shown == SS_SHOW_NOTHING;
    ss_table_add_column(table, column);
    for (int end = 0; end < 2; end++) {
        ss_name name;
        snprintf(name.text, sizeof name.text, "%s_%s", stem, ends[end]);
        column.name = name.text;
        column.heading = ends[end];
        column.data_only = shown != SS_SHOW_INTERVAL;
        ss_table_add_column(table, column);
    }
}

void ss_table_put_estimate(ss_table *table, ss_estimate estimate)
{
    ss_table_put_real(table, estimate.value);
    ss_table_put_real(table, estimate.low);
    ss_table_put_real(table, estimate.high);
}

void ss_table_add_estimates(ss_table *table, const char *prefix, const char *group, ss_shown shown)
{
    static const char *const short_headings[SS_MEASURE_COUNT] = {"qual.", "cov.", "coll.", "clean"};
    for (int measure = 0; measure < SS_MEASURE_COUNT; measure++) {
        ss_name name;
        ss_column column = ss_measure_column(measure, prefix, &name);
        column.group = group;
        if (shown == SS_SHOW_SHORT) {
            column.heading = short_headings[measure];
            column.decimals = column.percent ? 0 : column.decimals;
        }
        ss_table_add_estimate(table, column, shown);
    }
}

void ss_table_put_estimates(ss_table *table, const ss_estimate measures[SS_MEASURE_COUNT])
{
    for (int measure = 0; measure < SS_MEASURE_COUNT; measure++)
        ss_table_put_estimate(table, measures[measure]);
}
