/* Telling "id frame x y" (Juelich) from "frame id x y" (ETH, UCY) in a file with no header. */
#ifndef SS_IO_TRAJECTORY_TEXT_COLUMN_ORDER_H
#define SS_IO_TRAJECTORY_TEXT_COLUMN_ORDER_H

#include "core/math/vec2.h"

#include <stddef.h>

typedef struct ss_unlabelled_row {
    double keys[2]; /* the first two columns */
    ss_vec2 position;
} ss_unlabelled_row;

/** Returns which key is the id, 0 or 1, or -1 if the rows do not show it. Reorders the rows. */
int ss_find_id_key(ss_unlabelled_row *rows, size_t count);

#endif
