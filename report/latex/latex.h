/* Text and tables as LaTeX that needs no package but booktabs. */
#ifndef SS_REPORT_LATEX_LATEX_H
#define SS_REPORT_LATEX_LATEX_H

#include "core/text/table.h"

/** Escapes any bytes so that LaTeX prints them. A character that LaTeX's standard fonts lack
 *  becomes its code, such as [U+4E2D]. */
void ss_latex_text(FILE *stream, const char *text);

/** Writes one tabular, with the notes inside it and the title as a comment above. It is laid out
 *  as aligned text is, and the columns NAME_low and NAME_high join the one before them as
 *  "[low, high]". Headings and cells that are a feature's name become its symbol. Other headings
 *  are written unescaped, so they must not contain text from a user. */
void ss_latex_table(FILE *stream, const ss_table *table);

#endif
