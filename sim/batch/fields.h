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
    SS_NUMBER,       /* its place in the scenario */
    SS_QUIRK,        /* 0 to 1, fixed by its number: breaks symmetry */
    SS_SEEN_FIELDS,  /* others see the fields above */

    SS_MOVED = SS_SEEN_FIELDS, /* flag: it took the last step, so this frame is scored */
    SS_SPEED,                  /* m/s, desired; 0 for an agent with no path */
    SS_FACING,                 /* unit vector */
    SS_NEXT_VELOCITY = SS_FACING + 2,
    SS_PREVIOUS = SS_NEXT_VELOCITY + 2, /* its position a frame ago */
    SS_GOAL_LOW = SS_PREVIOUS + 2,      /* corners of the current goal's box */
    SS_GOAL_HIGH = SS_GOAL_LOW + 2,
    SS_TURN = SS_GOAL_HIGH + 2,   /* the turn ahead on its path: centre and signed radius */
    SS_NEXT_TURN = SS_TURN + 3,   /* the one after it */
    SS_ANCHOR = SS_NEXT_TURN + 3, /* where its near pieces were gathered */
    SS_LEASH = SS_ANCHOR + 2,     /* m from the anchor at which they are gathered again */
    SS_COVER,                     /* m around the anchor in which none is missing */
    SS_STALLED,                   /* s of late without progress */
    SS_STEPS_LEFT,
    SS_STEP,            /* m, the last step */
    SS_WALKED,          /* m */
    SS_EFFORT,          /* J/kg */
    SS_EFFORT_ROUNDING, /* what rounding has added to that sum */
    SS_OVERLAP,         /* m: the deepest in this frame, as far as scalar code has found */
    SS_BREACHED,        /* flag: its centre has been in an obstacle */
    SS_MEMORY,          /* four fields that the algorithm may keep between steps */
    SS_FIELDS = SS_MEMORY + 4
} ss_row_field;

/* A piece is a turned box with rounded corners. That one shape serves for a box, a circle (no
 * size) and a polygon's edge (no width). Each agent has its own list of the pieces near it. */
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
    SS_ROWS_AT_ONCE = 24, /* that a kernel decides on */
    /* Steps between checks of the way ahead. Lanes are refilled on the same beat, so a scenario
     * meets the checks at the same frames whenever it starts. */
    SS_BEAT = 8
};

#endif
