/* The tables from which the report's page shows a category. Tables and cells are empty where the
 * study lacks a stage. data/page/packets.js lists the columns. */
#ifndef SS_REPORT_PAGE_PAGE_TABLES_H
#define SS_REPORT_PAGE_PAGE_TABLES_H

#include "core/text/table.h"
#include "io/study/file.h"

typedef enum ss_page_table_kind {
    SS_PAGE_FACTS,      /* one row: sizes, thresholds, correlations */
    SS_PAGE_COMPONENTS, /* two principal components: share of variance, and loadings */
    SS_PAGE_STANDINGS,  /* each algorithm's means, on all scenarios and on each set */
    SS_PAGE_HISTOGRAM,  /* of panel quality, by set */
    SS_PAGE_POINTS,     /* scenarios sampled evenly in order of difficulty */
    SS_PAGE_HARDEST,    /* the hardest first; with no results, the most complex */
    SS_PAGE_FAMILIES,   /* the largest first */
    SS_PAGE_BEHAVIOURS, /* the share of each family in which a rule fires, if counts are stored */
    SS_PAGE_TABLE_COUNT
} ss_page_table_kind;

extern const char *const ss_page_tables_names[SS_PAGE_TABLE_COUNT];

/** Over all categories there are at most 150,000 points and 15,000 hardest scenarios. Free the
 *  tables whether or not this fails. */
ss_status ss_page_tables_make(ss_study *study, const char *category,
                              ss_table *tables[SS_PAGE_TABLE_COUNT], ss_error *err);

#endif
