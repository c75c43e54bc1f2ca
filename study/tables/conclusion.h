/* What `run`, `analyze` and `curate` end with in a terminal: one short table, and what it says. */
#ifndef SS_STUDY_TABLES_CONCLUSION_H
#define SS_STUDY_TABLES_CONCLUSION_H

#include "core/text/table.h"

/** Ranks the algorithms of an analysed study over the categories, a list with commas or NULL for
 *  all. The notes say who leads, where all struggle and what to type next. As aligned text it has
 *  at most 40 lines of 100 columns. Results from release 1.0 get their thresholds instead,
 *  and a study with only robots gets their table. */
ss_status ss_conclusion(const char *study, const char *categories, const ss_observer *observer,
                        ss_table **table, ss_error *err);

#endif
