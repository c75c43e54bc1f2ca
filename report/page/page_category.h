/* What the page's tables are made from: the stored data of one category. */
#ifndef SS_REPORT_PAGE_PAGE_CATEGORY_H
#define SS_REPORT_PAGE_PAGE_CATEGORY_H

#include "analyze/stats/projection.h"
#include "study/tables/families.h"

/** Each array has a row for each scenario, or is NULL if not stored. */
typedef struct ss_page_category {
    ss_category_results results; /* with no sets, it has the default panel of `analyze` */
    bool has_sets;
    bool is_by_robot; /* there is no quality, and `order` has a robot's failures first */
    double *index, *quality, *complexity, *predicted, *features;
    uint32_t *order; /* the rows, the hardest first; never NULL */
    uint8_t *family; /* never NULL */
    ss_families families;
    ss_projection projection;
} ss_page_category;

/** `data` starts as {0}. Free it whether or not this fails. */
ss_status ss_page_category_read(ss_study *study, const char *category, ss_page_category *data,
                                ss_error *err);
void ss_page_category_free(ss_page_category *data);

#endif
