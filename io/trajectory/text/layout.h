/* Choosing the columns, units and frame rate of a text trajectory that is a table. */
#ifndef SS_IO_TRAJECTORY_TEXT_LAYOUT_H
#define SS_IO_TRAJECTORY_TEXT_LAYOUT_H

#include "io/trajectory/text/table_file.h"

/** Fills in the ss_table_file, whose preamble has been read, and leaves the rows at their start. */
ss_status ss_table_file_choose_layout(ss_rows *rows, ss_error *err);

#endif
