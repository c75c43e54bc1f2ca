/* A leaderboard: algorithms ranked by a share of successes, in each category and over all of them.
 * The caller chooses the measures, and supplies each scenario's mean over its repeats. */
#ifndef SS_STUDY_TABLES_LEADERBOARD_H
#define SS_STUDY_TABLES_LEADERBOARD_H

#include "study/stored/estimates.h"

enum { SS_MAX_LEADERBOARD_MEASURES = 8 };

typedef struct ss_leaderboard_measure {
    ss_column column;
    ss_value_domain domain;
    ss_shown shown;
} ss_leaderboard_measure;

/** One algorithm's results in one category. The names must outlive the leaderboard. */
typedef struct ss_leaderboard_results {
    const char *category, *algorithm;
    bool is_bound; /* it shows what is possible, and gets no rank or intervals */
    size_t scenarios, repeats;
    double *values[SS_MAX_LEADERBOARD_MEASURES]; /* [scenarios] each; NULL if it is unknown */
} ss_leaderboard_results;

/** Set the measures and zero the rest. The first measure decides the rank, the highest first. */
typedef struct ss_leaderboard {
    const ss_leaderboard_measure *measures;
    size_t measure_count;
    struct ss_leaderboard_row *rows;
    size_t row_count, row_capacity;
    const char *category; /* the one that is being added */
    size_t category_count, scenario_count;
} ss_leaderboard;

/** Add all the results of a category one after another. The values are not kept. */
ss_status ss_leaderboard_add(ss_leaderboard *board, const ss_leaderboard_results *results,
                             ss_error *err);

/** Fills a table that has no columns yet, with each category's rows and then those of "all". The
 *  columns are category, rank, algorithm, scenarios, repeats, each measure with its 95% interval,
 *  `unranked` ("bound", or "incomplete" for an algorithm that lacks some of the categories) and
 *  `overall` (0 or 1). Equal shares have equal ranks. Call it once. */
void ss_leaderboard_tabulate(ss_leaderboard *board, ss_table *table);

/** The first row of "all" in such a table. */
size_t ss_leaderboard_first_overall(const ss_table *table);

void ss_leaderboard_free(ss_leaderboard *board);

/** Whether the study has results, and all of them say which runs were clean. */
bool ss_has_clean_results(ss_study *study);

#endif
