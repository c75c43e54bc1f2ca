/* The replay that the page opens with: a hard scenario that a well ranked algorithm fails. */
#ifndef SS_REPORT_PAGE_FEATURED_H
#define SS_REPORT_PAGE_FEATURED_H

#include "report/page/playback.h"

/** Adds the replay "featured" and the table "featured/about", unless no algorithm that can be
 *  replayed fails a scenario of few agents. `leaderboard` is the study's. The run is beside the
 *  stored witness, or one that is planned now; if none is found, it is alone. */
ss_status ss_page_add_featured(FILE *page, ss_study *study, const ss_table *leaderboard,
                               const ss_rules *rules, ss_error *err);

#endif
