/* The `report` command: a study's web page, and its figures and tables for a paper. */
#ifndef SS_REPORT_REPORT_H
#define SS_REPORT_REPORT_H

#include "core/base/error.h"

/** Start from ss_report_defaults(). */
typedef struct ss_report_options {
    size_t size; /**< of this struct, so that later versions can add to it */
    int threads; /**< 0: all */
    bool force;  /**< replace files that exist */
    /** How many of each category's hardest scenarios to replay. If negative, one in 500, from 3 to
     *  100, while the page stays under 10 MB. */
    int replays;
    const char *hard_set; /**< NULL, or another study whose leaderboard and replays are added */
} ss_report_options;

static inline ss_report_options ss_report_defaults(void)
{
    ss_report_options options = {sizeof options, 0, false, -1, NULL};
    return options;
}

typedef struct ss_report_counts {
    size_t replays, paper_files;
} ss_report_counts;

/** Writes FOLDER/index.html and the paper's files beside it: all of them or none. `options`,
 *  `observer` and `counts` may be NULL. */
ss_status ss_report(const char *study, const char *folder, const ss_report_options *options,
                    const ss_observer *observer, ss_report_counts *counts, ss_error *err);

#endif
