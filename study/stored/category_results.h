/* What a study has stored about one category, as the tables of the analysis need it. */
#ifndef SS_STUDY_STORED_CATEGORY_RESULTS_H
#define SS_STUDY_STORED_CATEGORY_RESULTS_H

#include "analyze/sets/sets.h"
#include "core/text/table.h"
#include "study/stored/panel.h"

/** The names of the attributes of "analysis" that hold the sets' thresholds. */
extern const char *const ss_threshold_keys[SS_SET_REST];

typedef struct ss_category_results {
    ss_study *study;
    const char *category;
    size_t count;    /* of scenarios */
    ss_panel panel;  /* empty if the category is not analysed */
    ss_sets sets;    /* empty if the category is not analysed */
    uint8_t *labels; /* [count]: each scenario's ss_set */
} ss_category_results;

/** The name of the dataset that lists a set's rows, such as "analysis/failure". */
ss_name ss_set_dataset(int set);

bool ss_has_sets(ss_study *study, const char *category);

/** The comma-separated algorithms whose mean quality defined the stored sets. */
const char *ss_stored_panel(ss_study *study, const char *category);

/** Call ss_category_results_close afterwards, even if this fails. */
ss_status ss_category_results_open(ss_study *study, const char *category,
                                   ss_category_results *results, ss_error *err);
void ss_category_results_close(ss_category_results *results);

/* These read a value, or a row of `width`, for each scenario. Free *values. */
ss_status ss_category_results_read(const ss_category_results *results, const char *dataset,
                                   size_t width, double **values, ss_error *err);
/** A result's mean over the repeats, as ss_result_means gives it: of one algorithm, or of the panel
 *  if `algorithm` is NULL. */
ss_status ss_category_results_result(const ss_category_results *results, const char *algorithm,
                                     ss_result result, double **values, ss_error *err);

/** The measures that tables show together, because quality alone ignores collisions. */
enum {
    SS_MEASURE_QUALITY,
    SS_MEASURE_COVERAGE,
    SS_MEASURE_COLLISIONS,
    SS_MEASURE_CLEAN,
    SS_MEASURE_COUNT
};

/** The result that each measure is the mean of. */
extern const ss_result ss_measure_results[SS_MEASURE_COUNT];

/** The table columns for the measures' means. */
extern const ss_column ss_measure_columns[SS_MEASURE_COUNT];

enum { SS_MAX_GROUPS = 8 };

typedef struct ss_group_means {
    double of[SS_MAX_GROUPS][SS_MEASURE_COUNT]; /* NAN for a group with no scenarios */
    double of_all[SS_MEASURE_COUNT];
} ss_group_means;

/** Averages the measures over the scenarios of each label. `algorithm` is as above. */
ss_status ss_category_results_means(const ss_category_results *results, const char *algorithm,
                                    const uint8_t *labels, ss_group_means *means, ss_error *err);

/** A measure's column of means, named with the prefix. The column points into `name`. */
ss_column ss_measure_column(int measure, const char *prefix, ss_name *name);

/** Adds the columns PREFIXquality, PREFIXcoverage, PREFIXcollisions and PREFIXclean. */
void ss_table_add_measures(ss_table *table, const char *prefix, const char *group, bool data_only);
void ss_table_put_measures(ss_table *table, const double measures[SS_MEASURE_COUNT]);

/** Puts the name CATEGORY/INDEX of the scenario in a row. */
ss_status ss_category_results_put_name(const ss_category_results *results, size_t row,
                                       ss_table *table, ss_error *err);

#endif
