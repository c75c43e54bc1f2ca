/* Writing a trajectory as CSV. */
#ifndef SS_IO_TRACE_CSV_H
#define SS_IO_TRACE_CSV_H

#include "core/trajectory.h"

#include <stdio.h>

/** The columns id, time, x and y, to six decimals, one track after another. The caller checks the
 *  stream. */
void ss_trace_csv_write(FILE *file, const ss_trajectory *trajectory);

#endif
