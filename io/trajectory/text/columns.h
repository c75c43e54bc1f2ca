/* What the columns of a trajectory in text are, from their names. */
#ifndef SS_IO_TRAJECTORY_TEXT_COLUMNS_H
#define SS_IO_TRAJECTORY_TEXT_COLUMNS_H

#include "io/file/fields.h"

#include <stdint.h>

typedef enum ss_column_role {
    SS_ROLE_ID,
    SS_ROLE_TIME,
    SS_ROLE_FRAME,
    SS_ROLE_X,
    SS_ROLE_Y,
    SS_ROLE_Z, /* the ground's second axis where there is no y; otherwise not used */
    SS_ROLE_RADIUS,
    SS_ROLE_FACING_X,
    SS_ROLE_FACING_Y,
    SS_ROLE_GOAL_X,
    SS_ROLE_GOAL_Y,
    SS_ROLE_COUNT
} ss_column_role;

typedef struct ss_text_columns {
    size_t of[SS_ROLE_COUNT];   /* counted from 1; 0 if there is none */
    double unit[SS_ROLE_COUNT]; /* in metres or seconds, where the name has one; NAN if strange */
    size_t height;              /* the column z, where there is a y too; or 0 */
    size_t count, known;        /* names, and those that were understood */
    const char *doubled;        /* a name that stands twice, or NULL */
} ss_text_columns;

/** The plainest name of a role. */
const char *ss_column_role_name(ss_column_role role);

/** Understands names such as "ID", "pos_x", "x/cm" and "Time (ms)". Of a time and a frame, the time
 *  is kept. */
ss_text_columns ss_text_columns_of(const ss_field_list *names);

/** "id", "time or frame", "x" or "y" if that is missing; else NULL. */
const char *ss_text_columns_lack(const ss_text_columns *columns);

/** Metres in a unit such as "cm" or "metres", in any letter case; 0 if it is none of those. */
double ss_length_unit(const char *name);

#endif
