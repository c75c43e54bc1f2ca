/* What a row of agents knows when it chooses its velocities. */
#ifndef SS_SIM_KERNEL_VIEW_H
#define SS_SIM_KERNEL_VIEW_H

#include "sim/batch/batch.h"
#include "sim/kernel/wide.h"

#define TIME_STEP ((float)SS_TIME_STEP)

typedef struct ss_neighbour {
    mask seen;
    wide2 offset;   /* m from the agent to it; never zero */
    wide distance2; /* m^2 */
    wide2 velocity; /* m/s */
    wide reach;     /* m: the sum of the two radii */
} ss_neighbour;

/** A piece of an obstacle (see sim/batch/fields.h) as the agent sees it. */
typedef struct ss_wall {
    mask seen;
    wide2 axis, half;
    wide2 place;  /* m: the agent's position in the piece's own frame */
    wide reach;   /* m: the agent's radius plus the piece's rounding */
    wide gap;     /* m from the agent's edge; below 0 in overlap */
    wide2 toward; /* unit vector to its nearest point; zero from inside */
} ss_wall;

typedef struct ss_view {
    mask walking;
    wide2 position, velocity;
    wide radius;

    wide2 direction;    /* unit vector: the way that it would like to go */
    wide speed;         /* m/s that it would like */
    wide straight;      /* m until its path bends or ends */
    wide goal_distance; /* m in a straight line */

    ss_neighbour neighbours[SS_MAX_NEIGHBOURS];
    ss_wall walls[SS_MAX_WALLS];
    size_t neighbour_count, wall_count;
    /** Of each neighbour, unless the batch holds a crowd. Two rows list each other, or neither. */
    size_t neighbour_rows[SS_MAX_NEIGHBOURS];

    ss_batch *batch;
    size_t first_slot;
    wide *row; /* [SS_FIELDS] */
} ss_view;

/** Scores a row's present frame, and fills in the view. Returns whether any of its agents walks. */
#define ss_look SS_KERNEL(ss_look)
bool ss_look(ss_view *view, ss_batch *batch, size_t row);

/** Fills in the neighbours and walls, and adds the present frame to the agents' scores. */
#define ss_sense SS_KERNEL(ss_sense)
void ss_sense(ss_view *view);

/** Fills in the direction, speed and distances, from the agents' paths. */
#define ss_guide SS_KERNEL(ss_guide)
void ss_guide(ss_view *view);

SS_INLINE wide *row_at(const ss_batch *batch, size_t row)
{
    return (wide *)batch->fields + row * SS_FIELDS;
}

/** Metres by which floats may misjudge a gap here; nearer calls go to scalar code. */
SS_INLINE wide rounding_slack(wide2 position)
{
    return 4e-4F + 5e-7F * (magnitude(position.x) + magnitude(position.y));
}

/** From a position to the nearest point of the current goal. */
SS_INLINE wide2 to_goal(const wide *row, wide2 position)
{
    return sub(clamp2(position, load2(row, SS_GOAL_LOW), load2(row, SS_GOAL_HIGH)), position);
}

#endif
