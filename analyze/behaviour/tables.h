/* The tables that list rules and report the episodes found. */
#ifndef SS_ANALYZE_BEHAVIOUR_TABLES_H
#define SS_ANALYZE_BEHAVIOUR_TABLES_H

#include "analyze/behaviour/episode_log.h"
#include "core/text/table.h"

/** Each rule's name, needs and description. */
ss_status ss_rules_table(const ss_rules *rules, ss_table **out, ss_error *err);

/** For each rule: its episodes, their rate, and their share of all agents' time. */
ss_status ss_totals_table(const ss_rules *rules, const ss_episode_log *log,
                          const ss_detection *detection, ss_table **out, ss_error *err);

/** A row for each `period` seconds, with the episodes of each rule that start in it. */
ss_status ss_timeline_table(const ss_rules *rules, ss_episode_log *log,
                            const ss_detection *detection, double period, ss_table **out,
                            ss_error *err);

/** Writes a row for each episode, a page at a time, so that memory does not grow with them. Aligned
 *  text repeats its heading on each page. */
ss_status ss_episodes_write(const ss_rules *rules, ss_episode_log *log, ss_table_format format,
                            FILE *stream, ss_error *err);

/** The same rows as one table in memory. */
ss_status ss_episodes_table(const ss_rules *rules, ss_episode_log *log, ss_table **out,
                            ss_error *err);

#endif
