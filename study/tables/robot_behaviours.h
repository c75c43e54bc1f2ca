/* What robots do in the kept runs in which they fail. It is found afresh, and never stored. */
#ifndef SS_STUDY_TABLES_ROBOT_BEHAVIOURS_H
#define SS_STUDY_TABLES_ROBOT_BEHAVIOURS_H

#include "analyze/behaviour/episodes.h"
#include "core/text/table.h"
#include "io/study/file.h"
#include "sim/algorithm.h"

/** Adds rows to a table of ss_behaviours_table's columns: one for the collisions and one for the
 *  timeouts of each robot with kept runs. Only the robots in `named` count, unless it is NULL. */
ss_status ss_robot_behaviours_add(ss_study *study, const char *category, const ss_rules *rules,
                                  const ss_algorithm_list *named, const ss_observer *observer,
                                  ss_table *table, ss_error *err);

#endif
