/* Writes tables as CSV or JSON. The caller checks the stream for write errors. */
#ifndef SS_IO_TABLE_DATA_H
#define SS_IO_TABLE_DATA_H

#include "core/text/table.h"

void ss_table_write_csv(const ss_table *table, FILE *stream);

/** One CSV field, quoted where needed. Text that a spreadsheet would run as a formula gets an
 *  apostrophe before it. */
void ss_csv_write_text(FILE *stream, const char *text);

/* These return false if memory ran out. */
bool ss_table_write_json(const ss_table *table, FILE *stream);
/** One JSON string. If the text is not UTF-8, all its bytes beyond ASCII become question marks. */
bool ss_json_write_text(const char *text, FILE *stream);

#endif
