/* The tables of a suite, and of a contest that has been run. Each is for ss_table_finish. */
#ifndef SS_STUDY_SUITE_TABLES_H
#define SS_STUDY_SUITE_TABLES_H

#include "core/text/table.h"
#include "study/suite/run.h"

/** The chosen cases, with their sizes and summaries. */
ss_table *ss_suite_list_table(const ss_suite *suite);

/** For reading: a row a case, with the entrants side by side. */
ss_table *ss_suite_run_overview_table(const ss_suite_run *contest);

/* A row for each entrant and: agent; case; group; the whole of the chosen cases. */
ss_table *ss_suite_run_agent_table(const ss_suite_run *contest);
ss_table *ss_suite_run_case_table(const ss_suite_run *contest);
ss_table *ss_suite_run_group_table(const ss_suite_run *contest);
ss_table *ss_suite_run_suite_table(const ss_suite_run *contest);

#endif
