/* Choosing which of an algorithm's runs in one category the study keeps, and holding them until its
 * results are stored. They are all the runs of a hard set. Otherwise they are those that a search
 * found or of the failure and challenge sets, up to SS_KEPT_OF_SETS, and the SS_KEPT_WORST of the
 * rest with the lowest quality. The choice does not depend on the order in which runs are offered.
 */
#ifndef SS_STUDY_RUNS_KEEPER_H
#define SS_STUDY_RUNS_KEEPER_H

#include "study/runs/kept.h"

enum { SS_KEPT_OF_SETS = 1000, SS_KEPT_WORST = 20 };

typedef struct ss_keeper ss_keeper;

/** If the category has no sets yet, it takes those that an analysis with `panel` (NULL: the default
 *  one) would cut from the results so far. */
ss_status ss_keeper_create(ss_study *study, const char *category, const char *panel,
                           ss_keeper **keeper, ss_error *err);
void ss_keeper_free(ss_keeper *keeper); /* accepts NULL */

/** Settles the choice in advance, from the algorithm's stored results. *rows gets the chosen rows,
 *  rising; the keeper owns them. */
ss_status ss_keeper_choose(ss_keeper *keeper, ss_study *study, const char *algorithm,
                           const size_t **rows, size_t *count, ss_error *err);

/** Whether the run of a row is kept whatever its quality. */
bool ss_keeper_has_chosen(const ss_keeper *keeper, size_t row);

/** Offers the run of a row, once; track i is agent i. It is copied if it is wanted. It has no
 *  tracks if it was too large to record. Threads may share the keeper for this call. */
ss_status ss_keeper_offer(ss_keeper *keeper, size_t row, double quality,
                          const ss_trajectory *trajectory, ss_error *err);

/** Stores the runs, after the algorithm's results, in a study that is being edited. Warns if
 *  a limit has left any out. */
ss_status ss_keeper_store(ss_keeper *keeper, ss_study *study, const char *algorithm,
                          const ss_observer *observer, ss_error *err);

/** Warns of each algorithm or robot that has kept runs, but not of all the failure set. */
ss_status ss_warn_of_unkept_failures(ss_study *study, const char *category,
                                     const ss_observer *observer, ss_error *err);

/** A keeper for each category that has been met. Starts as {0}. */
typedef struct ss_keepers {
    ss_keeper **items;
    size_t count, capacity;
} ss_keepers;

/** Finds the category's keeper, or adds one with the default panel. */
ss_status ss_keepers_get(ss_keepers *keepers, ss_study *study, const char *category,
                         ss_keeper **keeper, ss_error *err);

/** Like ss_keeper_store, for one category. It does nothing if that has no keeper. */
ss_status ss_keepers_store(const ss_keepers *keepers, ss_study *study, const char *category,
                           const char *algorithm, const ss_observer *observer, ss_error *err);
void ss_keepers_free(ss_keepers *keepers);

#endif
