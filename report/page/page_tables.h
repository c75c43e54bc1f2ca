/* The tables from which the report's page shows a category. Tables and cells are empty where the
 * study lacks a stage. data/page/packets.js lists the columns. */
#ifndef SS_REPORT_PAGE_PAGE_TABLES_H
#define SS_REPORT_PAGE_PAGE_TABLES_H

#include "analyze/stats/projection.h"
#include "study/tables/families.h"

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

/** A row for each measure and category with two algorithms or more: the one with the best mean,
 *  its paired lead over the next, and the highest p of its tests against all the others, corrected
 *  by Holm's method across the categories. */
ss_status ss_page_tables_leaders(ss_study *study, ss_table **table, ss_error *err);

/* The rest is shared by the page_tables*.c files. */

/** A category's stored data. Each array has a row for each scenario, or is NULL if not stored. */
typedef struct ss_page_category {
    ss_category_results results; /* with no sets, it has the default panel of `analyze` */
    bool has_sets;
    double *index, *quality, *complexity, *predicted, *features;
    uint32_t *order; /* the rows, the hardest first; never NULL */
    uint8_t *family; /* never NULL */
    ss_families families;
    ss_projection projection;
} ss_page_category;

/* These add their columns and rows to an empty table. */
ss_status ss_page_tables_standings(const ss_page_category *data, ss_table *table, ss_error *err);
ss_status ss_page_tables_histogram(const ss_page_category *data, ss_table *table, ss_error *err);
ss_status ss_page_tables_points(const ss_page_category *data, ss_table *table, ss_error *err);
ss_status ss_page_tables_hardest(const ss_page_category *data, ss_table *table, ss_error *err);

/** Adds a column of real numbers, or of whole ones if `decimals` is 0. */
void ss_page_tables_column(ss_table *table, const char *name, int decimals);

#endif
