/* Identifies the columns of a text trajectory from their names. */
#ifndef SS_IO_TRAJECTORY_TEXT_COLUMNS_H
#define SS_IO_TRAJECTORY_TEXT_COLUMNS_H

#include "io/file/fields.h"

typedef enum ss_column_role {
    SS_ROLE_ID,
    SS_ROLE_TIME,
    SS_ROLE_FRAME,
    SS_ROLE_X,
    SS_ROLE_Y,
    SS_ROLE_Z, /* used as y if there is no y column; otherwise ignored */
    SS_ROLE_RADIUS,
    SS_ROLE_FACING_X,
    SS_ROLE_FACING_Y,
    SS_ROLE_GOAL_X,
    SS_ROLE_GOAL_Y,
    SS_ROLE_COUNT
} ss_column_role;

typedef struct ss_text_columns {
    size_t of[SS_ROLE_COUNT];   /* counted from 1; 0 if there is none */
    double unit[SS_ROLE_COUNT]; /* in m or s; 0 if the name has none, NAN if unknown */
    size_t height;              /* the column z, where there is a y too; or 0 */
    size_t count, known;        /* the number of names, and of recognised names */
    const char *doubled;        /* a name that occurs twice, or NULL */
} ss_text_columns;

/** Returns the role's name for messages. */
const char *ss_column_role_name(ss_column_role role);

/** Recognises names such as "ID", "pos_x", "x/cm" and "Time (ms)". Prefers a time to a frame. */
ss_text_columns ss_text_columns_of(const ss_field_list *names);

/** Returns the first missing column of "id", "time or frame", "x" and "y", or NULL. */
const char *ss_text_columns_missing(const ss_text_columns *columns);

/** Returns the size in metres of a unit such as "cm", in any letter case, or 0 if it is unknown. */
double ss_length_unit(const char *name);

#endif
