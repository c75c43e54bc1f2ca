/* A table as aligned text. */
#ifndef SS_IO_TABLE_TEXT_H
#define SS_IO_TABLE_TEXT_H

#include "core/text/table.h"

/** False if memory ran out. A failed write shows on the stream. */
bool ss_table_write_text(const ss_table *table, FILE *stream);

/** Writes a user's text with '?' for each control character, so that it cannot drive a terminal. */
void ss_write_printable(FILE *stream, const char *text);

#endif
