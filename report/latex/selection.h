/* A table made of some columns and rows of another. */
#ifndef SS_REPORT_LATEX_SELECTION_H
#define SS_REPORT_LATEX_SELECTION_H

#include "report/latex/paper_writer.h"

/** Adds the source's column of that name as `column` describes it, but of the source's type. If the
 *  source has an interval for it, that follows, shown or not. */
void ss_select_column(ss_table *table, const ss_table *source, ss_column column,
                      bool shows_interval);

/** Appends rows of the source, in the columns that were selected. */
void ss_select_rows(ss_table *table, const ss_table *source, ss_row_span rows);

/** Takes over the source's notes. */
void ss_select_notes(ss_table *table, const ss_table *source);

#endif
