/* Reads the titles, comments and header that precede the first row of a text trajectory. */
#ifndef SS_IO_TRAJECTORY_TEXT_PREAMBLE_H
#define SS_IO_TRAJECTORY_TEXT_PREAMBLE_H

#include "io/file/line_reader.h"
#include "io/trajectory/text/columns.h"

typedef struct ss_preamble {
    size_t first_row;   /* the line number of the first data row */
    size_t field_count; /* of that row */
    char separator;     /* as for ss_fields_split */
    ss_text_columns columns;
    size_t header_line;  /* 0 if no line names the columns */
    bool header_is_bare; /* a line of its own as in CSV, not a comment as in Juelich's files */
    bool header_is_full; /* it names all the required columns */
    double fps, unit;    /* from comments; 0 if they do not say */
    /* Copies of lines, or NULL. */
    char *
        heading; /* the bare header; or else the last title, or the last comment if there is none */
    char *units; /* the row of units */
    size_t heading_line, units_line;
    bool heading_is_comment;
} ss_preamble;

/** Reads past titles, comments and the header, and the first row too. Fails if there is no row.
 *  Free the preamble even then. */
ss_status ss_preamble_read(ss_line_reader *lines, ss_preamble *preamble, ss_error *err);

void ss_preamble_free(ss_preamble *preamble);

#endif
