/* A packet is one item of data in a page. It is JSON, deflated and encoded in base64, so that it is
 * small and a browser cannot read its text as markup. data/page/packets.js unpacks them. */
#ifndef SS_REPORT_PAGE_PACKET_H
#define SS_REPORT_PAGE_PACKET_H

#include "core/text/table.h"

/** Must not move while it is open. */
typedef struct ss_packet {
    FILE *json; /* write here while it is open; ss_packet_close reports write errors */
    char *text; /* once closed, the base64 text with no NUL. Free it. */
    size_t length;
    bool failed; /* memory ran out */
} ss_packet;

/** If this fails there is nothing to close. */
ss_status ss_packet_open(ss_packet *packet, ss_error *err);

/** If this fails there is nothing to free. */
ss_status ss_packet_close(ss_packet *packet, ss_error *err);

/* These write `before` as it is, then a JSON value: null for NULL, and for what is not finite. */
void ss_packet_text(ss_packet *packet, const char *before, const char *text);
void ss_packet_real(ss_packet *packet, const char *before, double value, int decimals);
void ss_packet_integer(ss_packet *packet, const char *before, int64_t value);

/** Makes a closed packet: an object with an array for each column, rounded to its decimals. */
ss_status ss_packet_of_table(const ss_table *table, ss_packet *packet, ss_error *err);

/** Adds a column to a table for the page: of real numbers, or of whole ones if `decimals` is 0. */
void ss_page_add_column(ss_table *table, const char *name, int decimals);

#endif
