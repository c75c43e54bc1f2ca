/* Writes a table as aligned text for a terminal. */
#ifndef SS_IO_TABLE_TEXT_H
#define SS_IO_TABLE_TEXT_H

#include "core/text/table.h"

/** Returns false if memory ran out. The caller checks the stream for write errors. */
bool ss_table_write_text(const ss_table *table, FILE *stream);

/** Writes text with '?' for each control character, so that a terminal sees no escape codes. */
void ss_write_printable(FILE *stream, const char *text);

#endif
