/* Tables that measure the bias from choosing sets by a panel's low scores (docs/statistics.md). */
#ifndef SS_STUDY_TABLES_SELECTION_BIAS_H
#define SS_STUDY_TABLES_SELECTION_BIAS_H

#include "study/tables/analysis_table.h"

/** The table "held-out": a row for each category and panel member, with its results on sets that
 *  the rest of the panel cuts. Columns: category, algorithm; then for SET in failure and challenge,
 *  SET_usual_quality (on the stored set), SET_quality, SET_coverage, SET_collisions and
 *  SET_clean, the last four also with _low and _high. An extract, or a panel of one, has no rows.
 */
extern const ss_table_kind ss_held_out_table;

/** The table "stability": a row for each category, on how its sets change on fresh repeats, or
 *  without repeats, when every start moves by 1 cm. It simulates the panel again on a sample, which
 * takes seconds. Columns: category; then for SET in failure and challenge, SET_nudged (members run
 * again), SET_kept (the share of them that is still at or under the set's threshold; with _low and
 * _high), SET_quality_before and SET_quality_after. A category whose panel cannot be run here has a
 * note in place of its row. */
extern const ss_table_kind ss_stability_table;

#endif
