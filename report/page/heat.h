/* The packets from which the page draws heat maps on a category's floor plan. */
#ifndef SS_REPORT_PAGE_HEAT_H
#define SS_REPORT_PAGE_HEAT_H

#include "study/inspect/trouble.h"

#include <stdio.h>

/** Adds the tables "PLACE/heat", of the algorithms; "PLACE/heat/A", of the cells of the Ath; and
 *  "PLACE/places", of the worst places by each algorithm and measure. */
ss_status ss_page_add_heat(FILE *page, size_t place, const ss_trouble *trouble, ss_error *err);

#endif
