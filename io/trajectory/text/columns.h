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
    SS_ROLE_Z, /* the height; used as y if there is no y column */
    SS_ROLE_RADIUS,
    SS_ROLE_FACING_X,
    SS_ROLE_FACING_Y,
    SS_ROLE_GOAL_X,
    SS_ROLE_GOAL_Y,
    SS_ROLE_FLOOR,
    SS_ROLE_SCENE, /* this role and the rest name the run together */
    SS_ROLE_RUN,
    SS_ROLE_TRIAL,
    SS_ROLE_EPISODE,
    SS_ROLE_COUNT
} ss_column_role;

typedef struct ss_text_columns {
    size_t of[SS_ROLE_COUNT];   /* counted from 1; 0 if there is none */
    double unit[SS_ROLE_COUNT]; /* in m or s; 0 if the name has none, NAN if unknown */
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

/** Whether a column of this role holds a time or a length. */
bool ss_role_has_unit(ss_column_role role);

/** The size in s or m of a unit such as "ms" or "[cm]": 0 if the text is blank, NAN if unknown. */
double ss_column_unit(const char *text, ss_column_role role);

/** Whether the fields are a row of units such as ",s,m,m", and not data. */
bool ss_is_units_row(const ss_field_list *fields);

#endif
