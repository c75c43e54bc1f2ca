/* The page tables that compare algorithms. */
#ifndef SS_REPORT_PAGE_STANDINGS_H
#define SS_REPORT_PAGE_STANDINGS_H

#include "report/page/page_category.h"

/** Adds each algorithm's means, on all scenarios and on each set, to an empty table. */
ss_status ss_page_tables_standings(const ss_page_category *data, ss_table *table, ss_error *err);

/** A row for each measure and category with two algorithms or more: the one with the best mean,
 *  its paired lead over the next, and the highest p of its tests against all the others, corrected
 *  by Holm's method across the categories. */
ss_status ss_page_tables_leaders(ss_study *study, ss_table **table, ss_error *err);

#endif
