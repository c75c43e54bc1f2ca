/* The simulator's memory. A row holds one agent in each vector lane, field after field, as floats.
 * Positions count from the scenario's own origin, so that survey coordinates keep their detail. */
#ifndef SS_SIM_BATCH_FIELDS_H
#define SS_SIM_BATCH_FIELDS_H

/* A vector takes two fields, x and then y. Flags are 0 or 1. */
typedef enum ss_row_field {
    SS_POSITION = 0, /* m */
    SS_VELOCITY = 2, /* m/s */
    SS_RADIUS = 4,   /* m */
    SS_WALKING,      /* flag: it takes the next step */
    SS_NUMBER,       /* its index in the scenario */
    SS_TIE_BREAK,    /* 0 to 1, fixed by its index; used to break symmetry */
    SS_SEEN_FIELDS,  /* other agents can see the fields above */

    SS_MOVED = SS_SEEN_FIELDS, /* flag: it took the last step, so this frame is scored */
    SS_SPEED,                  /* m/s, desired; 0 for an agent with no path */
    SS_FACING,                 /* unit vector */
    SS_NEXT_VELOCITY = SS_FACING + 2,
    SS_PREVIOUS = SS_NEXT_VELOCITY + 2, /* its position a frame ago */
    SS_GOAL_LOW = SS_PREVIOUS + 2,      /* corners of the current goal's box */
    SS_GOAL_HIGH = SS_GOAL_LOW + 2,
    SS_TURN = SS_GOAL_HIGH + 2,         /* the turn ahead on its path: centre and signed radius */
    SS_NEXT_TURN = SS_TURN + 3,         /* the one after it */
    SS_LISTED_AT = SS_NEXT_TURN + 3,    /* where its nearby walls were last listed */
    SS_LISTED_UNTIL = SS_LISTED_AT + 2, /* m from there at which they are listed again */
    SS_LISTED_RANGE,                    /* m around there within which the list is complete */
    SS_STALLED,                         /* s recently spent without progress */
    SS_GROUND_LOST, /* m that it has gone back along its path since it began to veer */
    SS_STEPS_LEFT,
    SS_STEP,            /* m, the last step */
    SS_WALKED,          /* m */
    SS_EFFORT,          /* J/kg */
    SS_EFFORT_ROUNDING, /* the rounding error of that sum */
    SS_OVERLAP,         /* m: the deepest in this frame, as far as it has been found */
    SS_BREACHED,        /* flag: its centre has been in an obstacle */
    SS_MEMORY,          /* four fields that the algorithm may keep between steps */
    SS_LASTING_FIELDS = SS_MEMORY + 4, /* those below are worked out anew in each step */

    SS_AIM = SS_LASTING_FIELDS, /* unit vector along its path, or to its goal if it has no plan */
    SS_STRAIGHT = SS_AIM + 2,   /* m until its path bends or ends */
    SS_GOAL_DISTANCE,           /* m in a straight line */
    SS_FIELDS
} ss_row_field;

/* A wall is a rotated box with rounded corners. That one shape represents a box, a circle (with
 * sides of length 0) and a polygon's edge (with width 0). Each agent lists the walls near it. */
typedef enum ss_wall_field {
    SS_WALL_CENTRE = 0,
    SS_WALL_AXIS = 2,     /* unit vector along its first side */
    SS_WALL_HALF = 4,     /* m: half its sides */
    SS_WALL_ROUNDING = 6, /* m; below 0 in a lane whose list has ended */
    SS_WALL_FIELDS
} ss_wall_field;

enum {
    SS_MAX_LANES = 16,
    SS_MAX_WALLS = 48,
    SS_MAX_NEIGHBOURS = 32,
    SS_ROWS_AT_ONCE = 24, /* the most rows in one call of a kernel's `decide` */
    SS_CHECK_INTERVAL = 8 /* steps between checks for a blocked path */
};

#endif
