/* The page tables that show single scenarios: the histogram, the points and the hardest. */
#ifndef SS_REPORT_PAGE_SCENARIO_TABLES_H
#define SS_REPORT_PAGE_SCENARIO_TABLES_H

#include "report/page/page_category.h"

/* These add their columns and rows to an empty table. */
ss_status ss_page_tables_histogram(const ss_page_category *data, ss_table *table, ss_error *err);
ss_status ss_page_tables_points(const ss_page_category *data, ss_table *table, ss_error *err);
ss_status ss_page_tables_hardest(const ss_page_category *data, ss_table *table, ss_error *err);

#endif
