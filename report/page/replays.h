/* Simulating a category's hardest scenarios again, to add their replays to a study's page. */
#ifndef SS_REPORT_PAGE_REPLAYS_H
#define SS_REPORT_PAGE_REPLAYS_H

#include "io/study/file.h"
#include "report/page/playback.h"
#include "study/inspect/trouble.h"

typedef struct ss_replay_options {
    const char *prefix; /* of the packets' names */
    size_t hardest;     /* how many, besides each family's typical scenario */
    size_t bytes;       /* the limit on the total size of the packets */
    int threads;
    ss_algorithm_list algorithms;
    const ss_rules *rules;
    const ss_observer *observer;
    const ss_trouble *trouble; /* or NULL: the scenarios that its places name are replayed too */
} ss_replay_options;

/** Adds the packets "PLACE/replay/INDEX" for the category at `place`, and adds their number to
 *  *added. `listed` has a row for each candidate scenario, the hardest first, with the columns
 *  "row", "index", "agents" and "typical". Large crowds are left out. A category on a floor plan
 *  gets the packet "PLACE/plan" too, whose obstacles its replays share. */
ss_status ss_page_add_replays(FILE *page, ss_study *study, size_t place, const ss_table *listed,
                              const ss_replay_options *options, size_t *added, ss_error *err);

#endif
