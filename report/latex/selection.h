/* A table made of some columns and rows of another. */
#ifndef SS_REPORT_LATEX_SELECTION_H
#define SS_REPORT_LATEX_SELECTION_H

#include "report/latex/paper_writer.h"

/** Adds `column`, with the type of the source's column of the same name. If the source has NAME_low
 *  and NAME_high, they are added too, and appear only in CSV unless `shows_interval` is set. */
void ss_select_column(ss_table *table, const ss_table *source, ss_column column,
                      bool shows_interval);

/** Appends rows of the source, in the columns that were selected. */
void ss_select_rows(ss_table *table, const ss_table *source, ss_row_span rows);

/** Copies the source's notes. */
void ss_select_notes(ss_table *table, const ss_table *source);

#endif
