/* The behaviours that `detect STUDY` has counted in the failure and challenge sets.
 *
 * analysis/behaviours/ALGORITHM is int32 [n, rules]: the episodes of each rule in each scenario,
 * and -1 in the rows outside the two sets or without a kept run. Its attribute `names` names the
 * columns. */
#ifndef SS_STUDY_TABLES_BEHAVIOURS_H
#define SS_STUDY_TABLES_BEHAVIOURS_H

#include "analyze/behaviour/language/rules.h"
#include "study/runs/stored_run.h"
#include "study/tables/analysis_table.h"

typedef struct ss_behaviour_counts {
    const char *const *rules; /* owned by the study */
    size_t rule_count;
    double *episodes; /* [scenarios][rule_count], negative outside the sets. Free it. */
} ss_behaviour_counts;

/** Gets the run of a planned scenario, and sets counts[r] to the number of episodes of rule r, or
 * to -1 if the run was not kept. */
ss_status ss_behaviours_count(const ss_rules *rules, ss_stored_at at, ss_scenario *scenario,
                              const ss_algorithm *algorithm, int32_t *counts, ss_error *err);

ss_name ss_behaviours_name(const char *algorithm);

/** Whether counts are stored for the algorithm; for any, if that is NULL. */
bool ss_has_behaviours(ss_study *study, const char *category, const char *algorithm);

ss_status ss_behaviours_read(ss_study *study, const char *category, const char *algorithm,
                             ss_behaviour_counts *counts, ss_error *err);

/** How each algorithm fails in each family, for ss_table_kind_make. A row for each family and
 *  algorithm with stored counts: category, family, typical, traits, algorithm, scenarios, and
 *  behaviours, such as "stationary 80%, oscillation 35%": the share of the family's scenarios in
 *  which each of the commonest rules fires. */
extern const ss_table_kind ss_behaviours_table;

/** Lists the rules that fire in the most of `size` runs, with their shares. `fired` has a count for
 *  each rule, and is overwritten. */
ss_name ss_behaviours_commonest(const ss_behaviour_counts *counts, size_t *fired, size_t size);

#endif
