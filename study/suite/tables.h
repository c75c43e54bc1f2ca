/* The tables of a suite and of its results. Pass each to ss_table_finish. */
#ifndef SS_STUDY_SUITE_TABLES_H
#define SS_STUDY_SUITE_TABLES_H

#include "core/text/table.h"
#include "study/suite/run.h"

/** The chosen cases, with their sizes and summaries. */
ss_table *ss_suite_list_table(const ss_suite *suite);

/** A row for each case, with the entries side by side. */
ss_table *ss_suite_run_overview_table(const ss_suite_run *suite_run);

/* A row for each entry and each agent, case or group; or for each entry over all cases. */
ss_table *ss_suite_run_agent_table(const ss_suite_run *suite_run);
ss_table *ss_suite_run_case_table(const ss_suite_run *suite_run);
ss_table *ss_suite_run_group_table(const ss_suite_run *suite_run);
ss_table *ss_suite_run_suite_table(const ss_suite_run *suite_run);

#endif
