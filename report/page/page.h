/* Writing a page (docs/report.md): one HTML file that holds the script and style of data/page/,
 * and its data as packets. The caller checks the stream for write errors. */
#ifndef SS_REPORT_PAGE_PAGE_H
#define SS_REPORT_PAGE_PAGE_H

#include "analyze/behaviour/episodes.h"
#include "report/page/packet.h"

typedef struct ss_page_subject {
    const char *path;     /* of the input file; the page shows it without its folder */
    const char *scenario; /* of a replay: what -s takes to choose it in that file, or NULL */
    bool is_study;        /* otherwise the page is of one replay */
    const ss_rules *rules;
} ss_page_subject;

ss_status ss_page_begin(FILE *page, const ss_page_subject *subject, ss_error *err);

/** Adds a closed packet. The name is not escaped, so it must not come from a user. */
void ss_page_add(FILE *page, const char *name, const ss_packet *packet);
ss_status ss_page_add_table(FILE *page, const char *name, const ss_table *table, ss_error *err);
/** Finishes the table, adds it and frees it. */
ss_status ss_page_take_table(FILE *page, const char *name, ss_table *table, ss_error *err);

void ss_page_end(FILE *page);

#endif
